#include "experiments/bench/ladder.h"

#include <math.h>
#include <string.h>

#include "reports/plot.h"

enum { CONFIRMING_RUNGS = 2, FIRST_STEPS = 32, LARGEST_SIZE = 1 << 15 };

/* Five sizes to the octave, with no prime factor above 5, as fast transforms like them. */
static int size_of_rung(int first, int index) {
  static const int sixteenths[] = {16, 18, 20, 24, 27};
  return (first << index / 5) / 16 * sixteenths[index % 5];
}

/* On a coarse mesh a run may break down; that is a rung with an infinite error. */
static ovs_status attempt(const ovs_climber *climber, int size, long steps, ovs_rung *rung,
                          ovs_error *error) {
  const ovs_status status = climber->run(climber->context, size, steps, rung, error);
  return status == OVS_FAILED ? OVS_OK : status;
}

static double largest_change(const ovs_rung *a, const ovs_rung *b) {
  double largest = isfinite(a->error + b->error) ? 0 : INFINITY;
  for (int k = 0; k < OVS_MAX_ANSWERS; k++)
    largest = fmax(largest, fabs(a->answers[k] - b->answers[k]));
  return largest;
}

/* Gives `rung` a quarter more steps at a time until that changes its answers by under 0.3 of their
 * error, and keeps the fewest that come as close to that last run; at fourth order the error in
 * time is then under half of the whole. That error can also stall before it falls, so a rung that
 * gains little on the error `before` it is tried with at least twice the steps. */
static ovs_status settle_steps(const ovs_climber *climber, double before, ovs_rung *rung,
                               ovs_error *error) {
  ovs_rung runs[OVS_MAX_RUNGS] = {*rung};
  for (ovs_rung *last = runs; last->steps < 4L * rung->size;) {
    OVS_TRY(attempt(climber, rung->size, last->steps + last->steps / 4, last + 1, error));
    last++;
    const double close = 0.3 * fmax(last->error, climber->floor);
    const bool stalled =
        last->error > fmax(0.6 * before, climber->floor) && last->steps < 2 * runs->steps;
    *rung = *last;
    for (ovs_rung *run = last; run > runs && largest_change(run - 1, last) < close; run--)
      *rung = run[-1];
    if (!stalled && rung->steps < last->steps)
      break;
  }
  return OVS_OK;
}

const ovs_rung *ovs_ladder_reach(const ovs_ladder *ladder, double target) {
  int first = ladder->count;
  while (first > 0 && ladder->rungs[first - 1].error <= target)
    first--;
  return first < ladder->count ? &ladder->rungs[first] : NULL;
}

/* Takes every `stride`th size, until `target` is reached and confirmed or time is up. */
static ovs_status climb(const ovs_climber *climber, int stride, double target, double seconds,
                        ovs_ladder *ladder, ovs_error *error) {
  long steps = climber->sets_steps ? FIRST_STEPS : 0;
  for (ladder->count = 0; ladder->count < OVS_MAX_RUNGS;) {
    const int size = size_of_rung(climber->first_size, stride * ladder->count);
    const double before = ladder->count ? ladder->rungs[ladder->count - 1].error : INFINITY;
    ovs_rung *rung = &ladder->rungs[ladder->count++];
    OVS_TRY(attempt(climber, size, steps, rung, error));
    if (steps > 0 && fmax(before, rung->error) > target)
      OVS_TRY(settle_steps(climber, before, rung, error));
    steps = climber->sets_steps ? rung->steps : 0;
    const ovs_rung *reach = ovs_ladder_reach(ladder, target);
    if (reach ? rung - reach == CONFIRMING_RUNGS : rung->seconds > seconds || size >= LARGEST_SIZE)
      break;
    if (rung->error < climber->floor && target == 0)
      break;
  }
  return OVS_OK;
}

/* Takes away 5% of the steps at a time, and stops at the first miss. */
static ovs_status trim_steps(const ovs_climber *climber, double target, ovs_rung *rung,
                             ovs_error *error) {
  for (long steps = rung->steps * 19 / 20; steps > 0; steps = steps * 19 / 20) {
    ovs_rung less;
    OVS_TRY(attempt(climber, rung->size, steps, &less, error));
    if (less.error > target)
      break;
    *rung = less;
  }
  return OVS_OK;
}

/* Takes away one point at a time, and stops at the first miss. */
static ovs_status trim_size(const ovs_climber *climber, double target, ovs_rung *rung,
                            ovs_error *error) {
  while (rung->size > climber->first_size) {
    ovs_rung less;
    OVS_TRY(attempt(climber, rung->size - 1, 0, &less, error));
    if (less.error > target)
      break;
    *rung = less;
  }
  return OVS_OK;
}

/* Any size, or for the Fourier solver an even one with no prime factor above 5. */
static bool is_candidate(const ovs_climber *climber, int size) {
  int rest = size;
  for (int factor = 2; factor <= 5; factor++)
    while (rest % factor == 0)
      rest /= factor;
  return !climber->sets_steps || (rest == 1 && size % 2 == 0);
}

typedef struct {
  const ovs_climber *climber;
  double target, seconds;
  long steps;  /* that larger sizes start with, if the search sets them */
  int checked; /* every size from the present one up to this is within the target */
} search;

static ovs_status out_of_reach(const ovs_rung *last, ovs_error *error) {
  return OVS_FAIL(error, OVS_FAILED, "the error is still %.1e at size %d, where a run takes %.3g s",
                  last->error, last->size, last->seconds);
}

/* Moves `rung` up until every size up to half again as large is within the target too. The sizes
 * are tried from the top down, so that a miss spares those below it and none is run twice. */
static ovs_status confirm(search *s, ovs_rung *rung, ovs_error *error) {
  ovs_rung pending = *rung; /* the smallest size above the last miss; 0 if none is known */
  for (int lowest = rung->size; pending.size == 0 || s->checked < 3 * pending.size / 2;) {
    const int top = 3 * (pending.size ? pending.size : lowest) / 2, bottom = s->checked;
    ovs_rung above = {0};
    s->checked = top;
    for (int size = top; size > bottom; size--) {
      if (!is_candidate(s->climber, size))
        continue;
      ovs_rung run;
      OVS_TRY(attempt(s->climber, size, s->steps, &run, error));
      if (run.error > s->target && s->steps > 0)
        OVS_TRY(settle_steps(s->climber, s->target, &run, error));
      if (run.error > s->target && (run.seconds > s->seconds || size >= LARGEST_SIZE))
        return out_of_reach(&run, error);
      if (run.error > s->target) {
        lowest = size + 1;
        pending.size = 0;
        break;
      }
      above = run;
    }
    pending = pending.size ? pending : above;
  }
  *rung = pending;
  return OVS_OK;
}

ovs_status ovs_confirm_size(const ovs_climber *climber, double target, double seconds,
                            ovs_rung *rung, ovs_error *error) {
  search s = {climber, target, seconds, climber->sets_steps ? rung->steps : 0, rung->size};
  return confirm(&s, rung, error);
}

/* CPU time, which a passing load disturbs less than wall time. */
static double cost(const ovs_climber *climber, const ovs_rung *rung) {
  return rung->seconds * rung->busy * (climber->stands_for_2d ? rung->size : 1);
}

ovs_status ovs_quickest_run(const ovs_climber *climber, double target, double seconds,
                            ovs_rung *best, ovs_error *error) {
  ovs_ladder ladder;
  OVS_TRY(climb(climber, 1, target, seconds, &ladder, error));
  const ovs_rung *reach = ovs_ladder_reach(&ladder, target);
  const ovs_rung *last = &ladder.rungs[ladder.count - 1];
  if (!reach)
    return out_of_reach(last, error);
  *best = *reach;
  search s = {climber, target, seconds, climber->sets_steps ? last->steps : 0, reach->size};
  if (!climber->sets_steps) {
    OVS_TRY(trim_size(climber, target, best, error));
    return confirm(&s, best, error);
  }
  OVS_TRY(confirm(&s, best, error));
  OVS_TRY(trim_steps(climber, target, best, error));
  /* A finer size leaves more of the error to the steps; it can win only with fewer of them. */
  for (const ovs_rung *rung = reach + 1; rung <= last; rung++) {
    if (rung->size <= best->size)
      continue;
    ovs_rung finer = {.size = rung->size, .steps = best->steps, .seconds = INFINITY, .busy = 1};
    OVS_TRY(trim_steps(climber, target, &finer, error));
    if (cost(climber, &finer) >= cost(climber, best))
      break;
    OVS_TRY(confirm(&s, &finer, error));
    if (finer.size != rung->size)
      break;
    *best = finer;
  }
  return OVS_OK;
}

ovs_trial ovs_entrant_trial(const ovs_entrant *entrant, const ovs_rung *rung) {
  return (ovs_trial){entrant->contest,
                     ovs_method_problem(entrant->contest->c, entrant->method, rung->size),
                     entrant->method == OVS_FOURIER ? rung->steps : 0, entrant->progress};
}

static ovs_status run_entrant(const void *context, int size, long steps, ovs_rung *rung,
                              ovs_error *error) {
  const ovs_entrant *entrant = context;
  ovs_trial trial = ovs_entrant_trial(entrant, &(ovs_rung){.size = size, .steps = steps});
  if (entrant->search_threads > 1 && trial.problem.dimensions == 2 && trial.fourier_steps == 0)
    trial.problem.solver.threads = entrant->search_threads;
  return ovs_trial_run(&trial, rung, error);
}

ovs_climber ovs_entrant_climber(const ovs_entrant *entrant) {
  static const int first_sizes[2][OVS_METHODS] = {{512, 64, 64, 512}, {64, 32, 32, 128}};
  return (ovs_climber){run_entrant,
                       entrant,
                       first_sizes[entrant->contest->c->problem.dimensions - 1][entrant->method],
                       entrant->method == OVS_FOURIER,
                       fmax(3 * entrant->contest->uncertainty, 3e-7),
                       false};
}

/* Shows the method's share of the whole, whatever the runs report. */
typedef struct {
  const ovs_progress *outer;
  double fraction;
} share;

static bool report_share(void *context, double fraction) {
  (void)fraction;
  const share *done = context;
  return ovs_progress_report(done->outer, done->fraction);
}

ovs_status ovs_ladders_climb(const char *problem, double seconds, const ovs_progress *progress,
                             ovs_ladder ladders[OVS_METHODS], ovs_error *error) {
  memset(ladders, 0, OVS_METHODS * sizeof *ladders);
  ovs_contest contest;
  ovs_status status = ovs_contest_open(problem, &contest, error);
  if (status == OVS_OK && (contest.count == 0 || isnan(contest.references[0])))
    status = OVS_FAIL(error, OVS_BAD_INPUT, "%s has no converged values to measure by", problem);
  for (ovs_method method = 0; status == OVS_OK && method < OVS_METHODS; method++) {
    share done = {progress, (double)method / OVS_METHODS};
    const ovs_entrant entrant = {&contest, method, &(ovs_progress){report_share, &done}, 1};
    const ovs_climber climber = ovs_entrant_climber(&entrant);
    status = climb(&climber, 2, 0, seconds, &ladders[method], error);
    for (int k = 0; k < ladders[method].count; k++)
      ladders[method].rungs[k].seconds = cost(&climber, &ladders[method].rungs[k]);
  }
  ovs_contest_close(&contest);
  return status;
}

ovs_status ovs_ladders_plot(const ovs_ladder ladders[OVS_METHODS], const char *problem,
                            const char *directory, const char *name, const char *stamp,
                            ovs_error *error) {
  ovs_plot *plot = ovs_plot_begin(directory, name, "error-time");
  const char *names[OVS_METHODS];
  for (ovs_method method = 0; method < OVS_METHODS; method++) {
    names[method] = ovs_method_name(method);
    ovs_plot_data(plot, "ladder", "seconds error size steps");
    for (int k = 0; k < ladders[method].count; k++) {
      const ovs_rung *rung = &ladders[method].rungs[k];
      OVS_PLOT_ROW(plot, rung->seconds, rung->error, rung->size, (double)rung->steps);
    }
  }
  ovs_plot_texts(plot, "method", names, OVS_METHODS);
  ovs_plot_text(plot, "problem", problem);
  if (stamp)
    ovs_plot_text(plot, "stamp", stamp);
  return ovs_plot_finish(plot, error);
}
