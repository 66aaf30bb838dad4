#include "core/motion.h"

#include <math.h>

#include "core/quality.h"

/* A leg leaves each corner of each cell at least this share of its area. */
static const double least_kept = 0.5;

/* While the sine of a cell's angle is below the first, or the grading above the second, the mesh is
 * restrained: kappa falls and sigma grows. Fourth-order areas vanish at a grading of about 6. */
static const double least_sine = 0.03, steepest_grading = 2.5;

ovs_mmpde ovs_mesh_equation(ovs_solver *solver) {
  const bool paper = ovs_is_paper(solver);
  return (ovs_mmpde){.geometry = &solver->geometry,
                     .monitor = &solver->monitor,
                     .elliptic = &solver->elliptic,
                     .edges = paper ? OVS_EDGES_APART : OVS_EDGES_SLIDE,
                     .tolerance = paper ? 0.2 : fmin(0.02, fmax(1e-4, TUNE("mtol", 3) * sqrt(solver->ledger.tolerance)))};
}

typedef struct {
  const ovs_geometry *geometry;
  double factor;
} scaling;

static void scale_row(const void *context, ovs_row row) {
  const scaling *by = context;
  const double factor = by->factor;
  for (int axis = 0; axis < by->geometry->grid->dimensions; axis++) {
    double *v = by->geometry->node[axis].rate + row.at;
    OVS_EACH(i, by->geometry->grid->width) v[i] = factor == 0 ? 0 : factor * v[i];
  }
}

void ovs_scale_velocity(const ovs_geometry *geometry, double factor) {
  ovs_grid_rows(geometry->grid, scale_row, &(scaling){geometry, factor});
}

/* By default the mesh follows in a fixed share of the time that u needs to change all over. */
static double relaxation(const ovs_solver *solver) {
  const ovs_ledger *ledger = &solver->ledger;
  if (!isnan(solver->problem.mesh.relaxation))
    return solver->problem.mesh.relaxation;
  const double *length = solver->geometry.length;
  const double volume = length[0] * (solver->grid.dimensions == 2 ? length[1] : 1);
  const double change = (ledger->highest - ledger->lowest) * volume / ledger->activity;
  return TUNE("relax", solver->grid.dimensions == 2 || ledger->method == OVS_IMEX ? 0.03 : 0.012) * solver->monitor.gamma *
         fmin(change, 100 * solver->problem.end);
}

static void find_velocity(ovs_solver *solver, double duration) {
  const ovs_ledger *ledger = &solver->ledger;
  const ovs_mesh_settings *mesh = &solver->problem.mesh;
  const double spread = ledger->highest - ledger->lowest;
  if (spread <= 1e-7 * ledger->spread) { /* constant, but for rounding */
    ovs_scale_velocity(&solver->geometry, 0);
    return;
  }
  const double wider = 10 * (1 - ledger->restraint);
  ovs_monitor_update(&solver->monitor, solver->u, mesh->kappa * ledger->restraint,
                     (double[]){ledger->sigma[0] + wider, ledger->sigma[1] + wider});
  ovs_mmpde equation = ovs_mesh_equation(solver);
  equation.relaxation = relaxation(solver);
  equation.step = duration * (ovs_is_paper(solver) ? 1 : TUNE("mstep", 1));
  if (solver->monitor.gamma > 0)
    ovs_mmpde_solve(&equation);
  else
    ovs_scale_velocity(&solver->geometry, 0);
}

static void fill_velocity(const ovs_solver *solver) {
  ovs_geometry_begin(&solver->geometry, solver->slope[0]);
}

void ovs_begin_leg(ovs_solver *solver, double step) {
  ovs_ledger *ledger = &solver->ledger;
  const ovs_geometry *geometry = &solver->geometry;
  const double duration =
      step * (ovs_is_paper(solver) ? 1 : TUNE("leg", 2 * solver->grid.dimensions));
  ovs_geometry_advance(geometry, ovs_age(solver, ledger->time));
  ledger->leg_start = ledger->time;
  ledger->leg_end = ledger->time + duration;
  find_velocity(solver, duration);
  fill_velocity(solver);
  ovs_quality quality = ovs_geometry_quality(geometry, duration);
  for (int round = 0; !(quality.kept >= least_kept); round++) {
    const double factor = 0.9 * (1 - least_kept) / (1 - quality.kept);
    ovs_scale_velocity(geometry, round < 8 && factor > 0 ? factor : 0);
    fill_velocity(solver);
    quality = round < 9 ? ovs_geometry_quality(geometry, duration) : (ovs_quality){1, 0};
  }
  const bool strained = quality.sine < least_sine ||
                        (!ovs_is_paper(solver) &&
                         ovs_geometry_grading(geometry, solver->jacobian) > steepest_grading);
  ledger->restraint = strained ? 0.98 * ledger->restraint : fmin(1, ledger->restraint + 0.001);
  ledger->pace = ovs_geometry_pace(geometry, solver->jacobian);
}
