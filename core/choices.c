#include "core/choices.h"

#include <math.h>

#include "core/texture.h"

/* A step may err in proportion to what the mesh does, so both errors fall like h^4 together. u
 * counts as at least as rough as a wave of ten times the domain's length. */
static double fitting_tolerance(const ovs_solver *solver, ovs_texture texture) {
  const double cells = OVS_MAX(solver->grid.n[0], solver->grid.n[1]);
  const double roughness =
      fmax(texture.roughness / solver->ledger.spread, pow(TUNE("least", 3) / cells, 4));
  return fmin(1e-3, fmax(1e-11, TUNE("tol", 0.05) * roughness));
}

/* The monitor has a cusp wherever the curvature of u changes sign. Smoothing it over a fixed share
 * of u's own features makes the meshes converge to one smooth map. */
static double fitting_sigma(const ovs_solver *solver, ovs_texture texture, int axis) {
  return fmax((ovs_is_bounded(solver->table.range) ? TUNE("sminb", 1.5) : TUNE("smin", 0.7)),
              fmin(TUNE("sc", 1.5) * (texture.length[axis] - TUNE("s0", 1.8)) *
                       (1 + pow(TUNE("sq", 8) * texture.length[axis] / solver->grid.n[axis], 2)),
                   solver->grid.n[axis]));
}

void ovs_choose_settings(ovs_solver *solver) {
  ovs_ledger *ledger = &solver->ledger;
  const double tolerance = solver->problem.solver.tolerance, sigma = solver->problem.mesh.sigma;
  const ovs_texture texture =
      ovs_is_paper(solver) ? (ovs_texture){{0, 0}, 0} : ovs_texture_of(&solver->grid, solver->u);
  ledger->tolerance = isnan(tolerance) ? fitting_tolerance(solver, texture) : tolerance;
  for (int axis = 0; axis < solver->grid.dimensions; axis++)
    ledger->sigma[axis] = isnan(sigma) ? fitting_sigma(solver, texture, axis) : sigma;
}
