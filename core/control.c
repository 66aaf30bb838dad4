#include "core/control.h"

#include <math.h>

#include "core/choices.h"
#include "core/diagnosis.h"
#include "core/lanes.h"
#include "core/motion.h"
#include "core/walls.h"

/* Runge-Kutta is stable up to 2.78 on the real axis. On the imaginary axis it is up to 2.83, and T
 * has waves of up to 1.4, so the mesh may cross two cells in a step; where it is fastest a little
 * more, since a wave soon leaves that place. */
static const double stable_decay = 2.6, most_crossed = 2.2;

static const double shortest_time = 1e-13; /* as a share of the whole run */

enum { PATIENCE = 8, WINDOW = 4000, STEPS_BETWEEN_CHOICES = 4 };

/* The paper's limit: the largest |f'| / h over the nodes and the axes. */
static void speed_row(const void *context, ovs_row row) {
  const ovs_solver *solver = context;
  const ovs_grid *grid = &solver->grid;
  const ovs_terms speeds = ovs_scratch_terms(grid, row, 0);
  const int n = grid->n[0];
  const double age = ovs_age(solver, solver->ledger.time);
  ovs_table_speeds(&solver->table, solver->u + row.at, n, speeds, ovs_scratch_terms(grid, row, 4));
  double fastest = 0;
  for (int axis = 0; axis < grid->dimensions; axis++) {
    const double *x = solver->geometry.node[axis].value + row.at, *speed = speeds.flux[axis];
    const double *v = solver->geometry.node[axis].rate + row.at;
    const double per_cell = 1 / solver->geometry.spacing[axis];
    const ptrdiff_t s = grid->stride[axis];
    double pace;
    if (solver->geometry.moving)
      OVS_LARGEST(double, pace, i, n,
                  fabs(2 * speed[i] / (x[i + s] - x[i - s] + age * (v[i + s] - v[i - s]))));
    else
      OVS_LARGEST(double, pace, i, n, fabs(speed[i]) * per_cell);
    fastest = fmax(fastest, pace);
  }
  *ovs_tally(grid, row, 0) = fastest;
}

typedef struct {
  ovs_method_kind method;
  double step;
} plan;

static double mesh_limit(const ovs_solver *solver) {
  return (ovs_is_paper(solver) ? solver->problem.solver.cfl : most_crossed) / solver->ledger.pace;
}

/* Diffusion is implicit while it, and not accuracy, would set the step. An explicit step near its
 * limit cannot tell, so after a few of those an implicit one is tried. */
static plan accurate_plan(const ovs_solver *solver) {
  const ovs_ledger *ledger = &solver->ledger;
  const double longest =
      fmin(mesh_limit(solver), solver->problem.end / (solver->unsteady ? 100 : 10));
  const double step = fmin(ledger->wish, longest), stable = stable_decay / ledger->stiffness;
  if (ledger->method == OVS_IMEX)
    return (plan){step > stable ? OVS_IMEX : OVS_RUNGE_KUTTA, step};
  if (ledger->stiff_steps >= PATIENCE && longest > 2 * stable)
    return (plan){OVS_IMEX, fmin(1.5 * stable, longest)};
  return (plan){OVS_RUNGE_KUTTA, fmin(step, stable)};
}

static plan plan_step(const ovs_solver *solver) {
  const ovs_solver_settings *settings = &solver->problem.solver;
  const ovs_ledger *ledger = &solver->ledger;
  const bool paper = ovs_is_paper(solver);
  if (!isnan(settings->step)) {
    const bool stiff =
        ledger->method == OVS_IMEX || settings->step * ledger->stiffness > stable_decay;
    return (plan){paper   ? OVS_EULER
                  : stiff ? OVS_IMEX
                          : OVS_RUNGE_KUTTA,
                  fmin(settings->step, ledger->wish)};
  }
  if (!paper)
    return accurate_plan(solver);
  ovs_grid_rows(&solver->grid, speed_row, solver);
  const double pace = fmax(ovs_grid_max(&solver->grid, 0), 50 / solver->problem.end);
  return (plan){OVS_EULER, fmin(settings->cfl / pace, ledger->wish)};
}

/* The first step is tiny and they grow from there: at a jump, nothing yet shows how fast it is. */
static void open_run(ovs_solver *solver) {
  ovs_stage stage;
  if (!ovs_is_paper(solver))
    ovs_present_rate(solver, &stage);
  solver->ledger.method = ovs_is_paper(solver) ? OVS_EULER : OVS_RUNGE_KUTTA;
  solver->ledger.wish =
      isnan(solver->problem.solver.step) ? 1e-5 * solver->problem.end : solver->problem.solver.step;
}

static void learn(ovs_solver *solver, plan planned, double step, ovs_attempt attempt) {
  ovs_ledger *ledger = &solver->ledger;
  const int order = ovs_methods[planned.method].error_order;
  const double allowed = attempt.error > 0 ? 0.9 * pow(attempt.error, -1.0 / order) : INFINITY;
  if (attempt.verdict == OVS_STEP_GOOD)
    ledger->wish = fmin(step * allowed, planned.step * (order > 0 ? 3 : 2));
  else
    ledger->wish = step * (attempt.verdict == OVS_STEP_INACCURATE ? fmax(allowed, 0.2) : 0.3);
  const bool held = planned.method == OVS_RUNGE_KUTTA && step * ledger->stiffness > 1;
  ledger->stiff_steps = held ? ledger->stiff_steps + 1 : 0;
}

/* Whether the steps keep shrinking, and have become so short that the run would never end. */
static bool has_stalled(ovs_solver *solver) {
  ovs_ledger *ledger = &solver->ledger;
  if (fmod(ledger->steps, WINDOW) != 0 || !isnan(solver->problem.solver.step))
    return false;
  const double gain = ledger->time - ledger->window_start, before = ledger->window_gain;
  ledger->window_start = ledger->time;
  ledger->window_gain = gain;
  return gain < 1.2 * before && gain < 1e-4 * (solver->problem.end - ledger->time);
}

/* Where u has come this close to an end of its range, the run is over. */
static ovs_verdict verdict_on_range(const ovs_solver *solver, double margin) {
  const ovs_range range = solver->table.range;
  if (!ovs_is_bounded(range))
    return OVS_STEP_GOOD;
  if (ovs_odds(range, solver->ledger.highest) > 1 / margin && isfinite(range.upper))
    return OVS_STEP_TOO_WET;
  return ovs_odds(range, solver->ledger.lowest) < margin * 1e-3 ? OVS_STEP_TOO_DRY : OVS_STEP_GOOD;
}

/* Whether u has all but reached the top of its range, and step after step would carry it past. */
static bool keeps_saturating(ovs_solver *solver, ovs_verdict verdict) {
  double *count = &solver->ledger.wet_steps;
  const bool pressed = verdict == OVS_STEP_TOO_WET && verdict_on_range(solver, 1e-4) == verdict;
  *count = pressed ? *count + 1 : 0.95 * *count;
  return *count > 8;
}

static ovs_status give_up(ovs_solver *solver, ovs_verdict verdict, double step, ovs_error *error) {
  const ovs_verdict at_end = verdict_on_range(solver, 1e-4);
  return ovs_give_up(solver, at_end == OVS_STEP_GOOD ? verdict : at_end, step, error);
}

/* Steps end on a jump of a wall or the source in time, and the next starts just beyond it. */
static double clear_of_jumps(ovs_solver *solver, double step, double until) {
  ovs_ledger *ledger = &solver->ledger;
  const double instant = shortest_time * solver->problem.end;
  if (!isnan(solver->problem.solver.step))
    return step;
  const double smooth = ovs_walls_horizon(solver, step);
  if (smooth == step || smooth > instant)
    return smooth;
  ledger->time = fmin(until, ledger->time + 2 * instant);
  ledger->wish = fmin(ledger->wish, 1e-5 * solver->problem.end);
  ovs_settle(solver);
  return 0;
}

ovs_status ovs_take_step(ovs_solver *solver, double until, ovs_error *error) {
  ovs_ledger *ledger = &solver->ledger;
  if (fmod(ledger->steps, STEPS_BETWEEN_CHOICES) == 0)
    ovs_choose_settings(solver);
  if (ledger->wish == 0)
    open_run(solver);
  for (int tries = 0;; tries++) {
    plan planned = plan_step(solver);
    const double left = until - ledger->time;
    const bool new_leg = solver->geometry.moving &&
                         (tries > 0 || ledger->time + 0.99 * planned.step > ledger->leg_end);
    if (new_leg)
      ovs_begin_leg(solver, planned.step);
    if (isnan(solver->problem.solver.step))
      planned.step = fmin(planned.step, mesh_limit(solver));
    const double step =
        clear_of_jumps(solver, left < planned.step * (1 + 1e-9) ? left : planned.step, until);
    if (step == 0) {
      const bool pole = ovs_walls_near_pole(solver, shortest_time * solver->problem.end);
      return pole ? ovs_give_up_at_pole(solver, error) : OVS_OK;
    }
    const ovs_attempt attempt = ovs_step(solver, planned.method, step, new_leg);
    learn(solver, planned, step, attempt);
    if (attempt.verdict == OVS_STEP_GOOD && step == left)
      ledger->time = until;
    if (keeps_saturating(solver, attempt.verdict) || tries > 60 ||
        ledger->wish < shortest_time * ledger->time)
      return give_up(solver, attempt.verdict, step, error);
    if (attempt.verdict != OVS_STEP_GOOD)
      continue;
    if (verdict_on_range(solver, 1e-9) != OVS_STEP_GOOD || has_stalled(solver))
      return give_up(solver, attempt.verdict, step, error);
    return OVS_OK;
  }
}
