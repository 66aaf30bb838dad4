#include "core/initial.h"

#include <math.h>
#include <string.h>

#include "core/choices.h"
#include "core/diagnosis.h"
#include "core/ghosts.h"
#include "core/jumps.h"
#include "core/motion.h"
#include "core/quality.h"
#include "core/step.h"
#include "core/walls.h"

enum { SETTLING_ROUNDS = 8 };

ovs_status ovs_check_values(const ovs_solver *solver, const double *u, const char *what,
                            ovs_error *error) {
  const ovs_grid *grid = &solver->grid;
  const ovs_range range = solver->table.range;
  for (int j = 0; j < grid->n[1]; j++)
    for (int i = 0; i < grid->n[0]; i++) {
      const ptrdiff_t node = j * grid->stride[1] + i;
      if (u[node] > range.lower && u[node] < range.upper)
        continue;
      const ovs_place_name place = ovs_name_place(solver, node);
      if (!isfinite(u[node]))
        return OVS_FAIL(error, OVS_BAD_INPUT, "%s is not a finite number at %s; mend its formula",
                        what, place.text);
      return OVS_FAIL(
          error, OVS_BAD_INPUT,
          "%s is %.10g at %s, but this model needs u strictly between %.10g and %g%s", what,
          u[node], place.text, range.lower, range.upper,
          ovs_model_is_soil(&solver->problem.model) ? ": above the residual, and unsaturated" : "");
    }
  return OVS_OK;
}

static void sample(const ovs_solver *solver) {
  const ovs_grid *grid = &solver->grid;
  for (int j = 0; j < grid->n[1]; j++)
    for (int i = 0; i < grid->n[0]; i++) {
      const ptrdiff_t node = j * grid->stride[1] + i;
      double place[2];
      ovs_geometry_place(&solver->geometry, node, 0, place);
      solver->u[node] = ovs_geometry_sample(&solver->geometry, &solver->problem.initial, place, 0);
    }
}

/* An inflow into flat data starts a front at the wall, which the first mesh must be ready for. So
 * the mesh is shown a step there, as high as the inflow would raise the mean of u by the end. */
static void foreshadow_inflows(const ovs_solver *solver) {
  const ovs_grid *grid = &solver->grid;
  ovs_walls_sample(solver, 0, 0, 0);
  for (int k = 0; k < OVS_WALLS; k++)
    for (int j = 0; solver->wall[k].kind == OVS_INFLOW && j < grid->n[1]; j++) {
      const ovs_stretch nodes = ovs_wall_in_row(grid, k, j);
      const int axis = k / 2, inward = k % 2 ? -1 : 1;
      double *u = solver->u + j * grid->stride[1] + nodes.first;
      for (int m = 0; m < nodes.count; m++) {
        const ovs_coefficients at = ovs_model_at(&solver->problem.model, u[m]);
        const double carried =
            inward * (ovs_grid_axis(grid, axis) == OVS_X ? at.flux_x : at.flux_z);
        const double excess = solver->wall[k].value[nodes.entry + m] - carried;
        if (u[m] == u[m + inward * grid->stride[axis]] && isfinite(excess))
          u[m] += excess * solver->problem.end / solver->geometry.length[axis];
      }
    }
}

/* Moves the nodes towards the monitor's equilibrium, by at most the smoothing's width. */
static void relax_mesh(ovs_solver *solver, double widening) {
  const ovs_geometry *geometry = &solver->geometry;
  const ovs_grid *grid = &solver->grid;
  const ovs_ledger *ledger = &solver->ledger;
  const double sigma[2] = {fmax(ledger->sigma[0], widening), fmax(ledger->sigma[1], widening)};
  const double cells = fmin(sigma[0], sigma[grid->dimensions - 1]);
  ovs_monitor_update(&solver->monitor, solver->u, solver->problem.mesh.kappa, sigma);
  if (!(solver->monitor.gamma > 0))
    return;
  ovs_mmpde equation = ovs_mesh_equation(solver);
  equation.step = 1;
  equation.relaxation = 0.2 * solver->monitor.gamma;
  ovs_mmpde_solve(&equation);
  ovs_geometry_begin(geometry, solver->slope[0]);
  double share = fmin(1, cells / ovs_geometry_pace(geometry, solver->jacobian));
  for (int round = 0; round < 10; round++) {
    const ovs_quality quality = ovs_geometry_quality(geometry, share);
    if (quality.kept > 0.3 && quality.sine > 0.05)
      break;
    share = round < 9 ? share / 2 : 0;
  }
  for (int j = 0; j < grid->n[1]; j++) {
    const ptrdiff_t at = j * grid->stride[1];
    const double *growth = geometry->growth.value + at, *change = geometry->growth.rate + at;
    OVS_EACH(i, grid->width)
    solver->jacobian[at + i] += share * (growth[i] + share / 2 * change[i]);
  }
  ovs_geometry_advance(geometry, share);
  ovs_scale_velocity(geometry, 0);
}

/* The monitor's smoothing shrinks to its proper width, and each round moves the nodes by less than
 * that: a cluster that jumped further would lose the front that it belongs to. */
static ovs_status adapt_mesh(ovs_solver *solver, ovs_error *error) {
  const ovs_grid *grid = &solver->grid;
  /* On a curved jump a sharp mesh would follow the staircase of the samples. */
  const double nodes = OVS_MAX(grid->n[0], grid->n[1]);
  const double least =
      fmax(solver->problem.mesh.sigma,
           fmax(1, grid->dimensions == 2 && !ovs_is_paper(solver) ? nodes / 32 : 0));
  const double widest = fmax(least, nodes / 12);
  const int narrowing = (int)ceil(4 * log2(widest / least));
  for (int round = 0; round < narrowing + SETTLING_ROUNDS; round++) {
    sample(solver);
    OVS_TRY(ovs_check_values(solver, solver->u, "[initial] u", error));
    foreshadow_inflows(solver);
    ovs_settle(solver);
    if (!(solver->ledger.highest - solver->ledger.lowest > 1e-7 * solver->ledger.spread))
      break;
    const double width =
        round < narrowing ? widest * pow(least / widest, (double)round / narrowing) : least;
    ovs_choose_settings(solver);
    relax_mesh(solver, width);
  }
  return OVS_OK;
}

ovs_status ovs_initial_state(ovs_solver *solver, ovs_error *error) {
  const ovs_grid *grid = &solver->grid;
  const double area = solver->geometry.spacing[0] * solver->geometry.spacing[1];
  for (int j = 0; j < grid->n[1]; j++)
    OVS_EACH(i, grid->width) solver->jacobian[j * grid->stride[1] + i] = area;
  if (solver->geometry.moving) {
    OVS_TRY(adapt_mesh(solver, error));
    ovs_geometry_begin(&solver->geometry, solver->slope[0]);
  }
  sample(solver);
  OVS_TRY(ovs_check_values(solver, solver->u, "[initial] u", error));
  ovs_average_jumps(solver);
  solver->ledger =
      (ovs_ledger){.restraint = 1, .spread = 1e-30, .initial_mass = ovs_mass(solver, false)};
  ovs_settle(solver);
  ovs_choose_settings(solver);
  return ovs_check_values(solver, solver->u, "the value in [boundary]", error);
}
