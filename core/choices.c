#include "core/choices.h"

#include <math.h>

#include "core/texture.h"

static const double loosest = 1e-3, tightest = 1e-11;

/* A step may err in proportion to what the mesh does, so both errors fall like h^4 together. u
 * counts as at least as rough as half a wave across the domain. */
static double fitting_tolerance(const ovs_solver *solver, ovs_texture texture) {
  const double cells = OVS_MAX(solver->grid.n[0], solver->grid.n[1]);
  const double roughness = fmax(texture.roughness / solver->ledger.spread, pow(3 / cells, 4));
  return fmin(loosest, fmax(tightest, 0.05 * roughness));
}

/* The monitor has a cusp wherever the curvature of u changes sign. Smoothing it over the length of
 * u's own features makes the meshes converge to one smooth map, and leaves the mesh nearly uniform
 * where those are as long as the domain. A toe in dry soil needs more than a resolved front does.
 */
static double fitting_sigma(const ovs_solver *solver, double length, double nodes) {
  const double least = ovs_is_bounded(solver->table.range) ? 1.5 : 0.7;
  return fmax(least, fmin(1.5 * (length - 1.8) * (1 + pow(8 * length / nodes, 2)), nodes));
}

/* With tau, and a mobility that varies, a front may be unstable, and would grow fingers from what
 * the solves leave. */
static bool may_finger(const ovs_solver *solver) {
  const ovs_model *model = &solver->problem.model;
  return solver->grid.dimensions == 2 && model->tau > 0 &&
         ovs_model_at(model, solver->ledger.lowest).mobility !=
             ovs_model_at(model, solver->ledger.highest).mobility;
}

void ovs_choose_settings(ovs_solver *solver) {
  ovs_ledger *ledger = &solver->ledger;
  const ovs_grid *grid = &solver->grid;
  const double tolerance = solver->problem.solver.tolerance, sigma = solver->problem.mesh.sigma;
  const ovs_texture texture =
      ovs_is_paper(solver) ? (ovs_texture){{0, 0}, 0} : ovs_texture_of(grid, solver->u);
  ledger->tolerance = isnan(tolerance) ? fitting_tolerance(solver, texture) : tolerance;
  for (int axis = 0; axis < grid->dimensions; axis++)
    ledger->sigma[axis] =
        isnan(sigma) ? fitting_sigma(solver, texture.length[axis], grid->n[axis]) : sigma;
  ledger->care = may_finger(solver) ? 30 : 1;
}

/* A share of the time that u needs to change all over. A quicker mesh lags less, but begins to
 * swing about the front, which costs most in 2D and under implicit steps. */
double ovs_relaxation(const ovs_solver *solver) {
  const ovs_ledger *ledger = &solver->ledger;
  if (!isnan(solver->problem.mesh.relaxation))
    return solver->problem.mesh.relaxation;
  const bool plane = solver->grid.dimensions == 2;
  const double *length = solver->geometry.length, volume = length[0] * (plane ? length[1] : 1);
  const double change = (ledger->highest - ledger->lowest) * volume / ledger->activity;
  const double share = plane || ledger->method == OVS_IMEX ? 0.03 : 0.012;
  return share * solver->monitor.gamma * fmin(change, 100 * solver->problem.end);
}

double ovs_steps_in_a_leg(const ovs_solver *solver) {
  if (ovs_is_paper(solver))
    return 1;
  return solver->grid.dimensions == 2 && solver->ledger.care == 1 ? 4 : 2;
}

double ovs_mesh_solve_tolerance(const ovs_solver *solver) {
  const ovs_ledger *ledger = &solver->ledger;
  if (ovs_is_paper(solver))
    return 0.2;
  return fmin(0.02, fmax(1e-4, 3 * sqrt(ledger->tolerance) / ledger->care));
}

/* A step errs by much less than its estimate, but a solve by all that it may; and in a smooth
 * solution those errors add up over 1 / h steps, so their share must fall at least like h. */
double ovs_rate_solve_tolerance(const ovs_solver *solver) {
  const ovs_ledger *ledger = &solver->ledger;
  const double share = fmax(0.003, cbrt(ledger->tolerance / loosest) / ledger->care);
  return share * ledger->tolerance * ledger->spread;
}
