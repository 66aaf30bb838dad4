/* Each suspected slip is undone in turn; it explains the result if most of the error goes with it.
 */
#include <math.h>
#include <string.h>

#include "core/solver.h"
#include "experiments/score/diagnosis.h"
#include "io/sheet.h"

enum { MOST_SAMPLES = 1500, SNAPSHOTS = 100 };

/* The share of the error that may be left. */
static const double LEFT_OVER = 0.3;

/* Points times steps in the search for the right time: a few seconds. */
static const double WORK_LIMIT = 4e6;

typedef struct {
  bool mirror[2], swap;
  double shift;          /* of z */
  double factor, offset; /* of u */
  const char *cause, *text;
} slip;

/* The L1 distance from a solution (NULL: the reference), over a thinned set of the samples. */
static double misfit(const ovs_benchmark *benchmark, const ovs_profile *profile, const slip *undo,
                     const ovs_solution *solution) {
  const ovs_lattice *grid = &benchmark->reference.grid;
  double sum = 0, due = 0.5;
  for (const ovs_sample *s = profile->samples; s < profile->samples + profile->count; s++) {
    due += s->weight / benchmark->volume * MOST_SAMPLES;
    const double turns = floor(due);
    if (turns == 0)
      continue;
    due -= turns;
    double place[2] = {undo->swap ? s->at.z : s->at.x, undo->swap ? s->at.x : s->at.z};
    place[OVS_Z] -= undo->shift;
    for (int axis = 0; axis < 2; axis++) {
      if (undo->mirror[axis])
        place[axis] = grid->lower[axis] + grid->upper[axis] - place[axis];
      place[axis] = fmin(fmax(place[axis], grid->lower[axis]), grid->upper[axis]);
    }
    const double there = solution ? ovs_solution_at(solution, place[OVS_X], place[OVS_Z])
                                  : ovs_benchmark_at(benchmark, place[OVS_X], place[OVS_Z]);
    sum += turns * fabs(undo->factor * s->at.u + undo->offset - there);
  }
  return sum * benchmark->volume / MOST_SAMPLES;
}

static const slip NO_SLIP = {.factor = 1};

static bool find_slip(const ovs_benchmark *benchmark, ovs_score *score, double error) {
  const double porosity = ovs_model_porosity(&benchmark->setup->problem.model);
  const slip slips[] = {
      {{false, true},
       .factor = 1,
       .cause = "flipped",
       .text = "The z axis is flipped: z points up here. For a depth, head the column \"depth\"; "
               "otherwise check the sign of the flux."},
      {{true, false},
       .factor = 1,
       .cause = "flipped",
       .text = "The x axis is flipped: check its direction, and the sign of the flux."},
      {{true, true},
       .factor = 1,
       .cause = "flipped",
       .text = "Both axes are flipped: check their directions, and the signs of the fluxes."},
      {.swap = true,
       .factor = 1,
       .cause = "swapped",
       .text = "x and z are swapped: was a matrix written out transposed?"},
      {.factor = 0.01,
       .cause = "wrong-variable",
       .text = "Wrong units: u is in per cent. Write fractions, or head the column \"u (%)\"."},
      {.factor = 1 / porosity,
       .cause = "wrong-variable",
       .text = "This is the water content, not u. Head the column \"theta\"."},
      {.factor = -1,
       .offset = 1,
       .cause = "wrong-variable",
       .text = "This is 1 - u, the saturation of the other phase."}};
  const slip *best = NULL;
  double least = fmin(LEFT_OVER * error, 0.25 * benchmark->change);
  for (const slip *s = slips; s < slips + OVS_COUNT(slips); s++) {
    const double left = misfit(benchmark, &score->profile, s, NULL);
    if (left < least && !(s->swap && benchmark->setup->problem.dimensions == 1)) {
      least = left;
      best = s;
    }
  }
  if (best)
    ovs_score_note(score, best->cause, "%s", best->text);
  return best;
}

static bool within_budget(void *context, double time) {
  (void)time;
  long *steps_left = context;
  return --*steps_left > 0;
}

typedef struct {
  double time, misfit;
} match;

/* Follows the problem on a coarse mesh to twice its end, or until the fit has clearly passed. */
static match best_time(const ovs_benchmark *benchmark, const ovs_profile *profile) {
  const int dimensions = benchmark->setup->problem.dimensions, points = dimensions == 1 ? 301 : 65;
  ovs_problem problem = ovs_benchmark_problem(benchmark, points, 1);
  long steps_left = (long)(WORK_LIMIT / pow(points, dimensions));
  const ovs_observer observer = {within_budget, &steps_left};
  const double end = problem.end;
  problem.end = 2 * end;
  match best = {NAN, INFINITY};
  ovs_solver *solver = NULL;
  bool going = ovs_solver_create(&problem, &solver, NULL) == OVS_OK;
  for (int i = 0; going && i <= SNAPSHOTS; i++) {
    const double time = problem.end * i / SNAPSHOTS;
    ovs_solution solution = {0};
    going = (i == 0 || ovs_solver_advance(solver, time, &observer, NULL) == OVS_OK) &&
            ovs_solver_solution(solver, &solution, NULL) == OVS_OK;
    const double now = going ? misfit(benchmark, profile, &NO_SLIP, &solution) : INFINITY;
    if (now < best.misfit)
      best = (match){time, now};
    going = going && time < best.time + 0.1 * end;
    ovs_solution_free(&solution);
  }
  ovs_solver_destroy(solver);
  return best;
}

bool ovs_find_mixup(const ovs_benchmark *benchmark, ovs_score *score) {
  const ovs_profile *profile = &score->profile;
  const double end = benchmark->setup->problem.end;
  if (!isnan(profile->time) && !ovs_same_time(profile->time, end))
    ovs_score_note(score, "wrong-time", "The file says t = %g, but the problem ends at t = %g.",
                   profile->time, end);
  if (ovs_metric_passes(ovs_metric_find(&score->metrics, "l1")))
    return false;
  const double error = misfit(benchmark, profile, &NO_SLIP, NULL);
  if (find_slip(benchmark, score, error))
    return true;
  const ovs_metric *front =
      benchmark->entry->front.level != 0 ? ovs_metric_find(&score->metrics, "front") : NULL;
  const slip shift = {.factor = 1, .shift = front ? front->value - front->reference : NAN};
  const double shifted = isnan(shift.shift) ? INFINITY : misfit(benchmark, profile, &shift, NULL);
  const match best = best_time(benchmark, profile);
  if (best.misfit < LEFT_OVER * error && fabs(best.time - end) > 0.01 * end &&
      best.misfit < shifted + 0.01 * benchmark->change) {
    ovs_score_note(score, "wrong-time",
                   "This is the solution at about t = %.2g, not %g: a wrong end time or snapshot, "
                   "or all speeds off by one factor?",
                   best.time, end);
    return true;
  }
  if (shifted < LEFT_OVER * error && !ovs_metric_passes(front)) {
    ovs_score_note(score, shift.shift * benchmark->travel < 0 ? "front-late" : "front-early",
                   "The front is %.2g %s, and the whole profile is shifted with it: are the "
                   "coordinates or the initial data offset?",
                   fabs(shift.shift), shift.shift * benchmark->travel < 0 ? "late" : "early");
    return true;
  }
  return false;
}
