/* The sections that weigh time against error. */
#include <math.h>
#include <stdio.h>

#include "experiments/bench/bench.h"
#include "reference/paper.h"

static const double LONGEST_RUN = 60; /* seconds; a side that needs more has not finished */

ovs_timing ovs_table2_row(int index) {
  const ovs_paper_time *run = &ovs_paper.table2[index];
  ovs_timing row = {.section = "table2", .unit = OVS_SECONDS};
  if (run->kappa > 0)
    (void)snprintf(row.name, sizeof row.name, "moving %d, kappa %g", run->points, run->kappa);
  else
    (void)snprintf(row.name, sizeof row.name, "uniform %d", run->points);
  return row;
}

ovs_status ovs_bench_table2(ovs_bench *bench, ovs_error *error) {
  /* About twice the scheme's own errors: enough to tell a wrong run, since few digits are right. */
  static const double tolerances[OVS_TABLE2_ROWS] = {0.13, 0.06, 0.025, 0.025, 6e-3, 3e-3, 1e-3};
  ovs_contest contest;
  ovs_status status = ovs_contest_open("example1", &contest, error);
  ovs_trial trials[OVS_TABLE2_ROWS];
  ovs_job jobs[OVS_TABLE2_ROWS];
  for (int k = 0; status == OVS_OK && k < OVS_TABLE2_ROWS; k++) {
    const ovs_paper_time *run = &ovs_paper.table2[k];
    const ovs_method method = run->kappa > 0 ? OVS_PAPER_MOVING : OVS_PAPER_UNIFORM;
    trials[k] =
        (ovs_trial){&contest, ovs_method_problem(contest.c, method, run->points), 0, &bench->relay};
    trials[k].problem.mesh.kappa = run->kappa;
    jobs[k] = ovs_trial_job(OVS_BENCH_ROW(bench, OVS_SECONDS, "%s", ovs_table2_row(k).name),
                            &trials[k], tolerances[k]);
  }
  if (status == OVS_OK)
    status = ovs_bench_rounds(bench, jobs, OVS_TABLE2_ROWS, error);
  ovs_contest_close(&contest);
  return status;
}

static json_t *ladders_json(const ovs_ladder ladders[OVS_METHODS]) {
  json_t *object = json_object();
  for (ovs_method method = 0; method < OVS_METHODS; method++) {
    json_t *rungs = json_array();
    for (int k = 0; k < ladders[method].count; k++) {
      const ovs_rung *rung = &ladders[method].rungs[k];
      json_array_append_new(
          rungs, json_pack("{si sI so sf}", "size", rung->size, "steps", (json_int_t)rung->steps,
                           "error", ovs_json_number(rung->error), "seconds", rung->seconds));
    }
    json_object_set_new(object, ovs_method_name(method), rungs);
  }
  return object;
}

/* Times again the rung at which each method has two digits, the most that all can afford. Only the
 * accurate scheme is denied a lucky size. That favours the others, and to try every size of the
 * paper's scheme would take far longer than the rest of the suite. */
static ovs_status time_two_digits(ovs_bench *bench, const ovs_contest *contest,
                                  const ovs_ladder ladders[OVS_METHODS], ovs_error *error) {
  const double target = 1e-2;
  ovs_trial trials[OVS_METHODS];
  ovs_job jobs[OVS_METHODS];
  size_t count = 0;
  for (ovs_method method = 0; method < OVS_METHODS; method++) {
    const ovs_rung *rung = ovs_ladder_reach(&ladders[method], target);
    if (!rung)
      continue;
    const ovs_entrant entrant = {contest, method, &bench->relay, bench->timings->threads};
    const ovs_climber climber = ovs_entrant_climber(&entrant);
    ovs_rung chosen = *rung;
    if (method == OVS_ACCURATE_DEFAULT)
      OVS_TRY(ovs_confirm_size(&climber, target, LONGEST_RUN, &chosen, error));
    ovs_timing *row = OVS_BENCH_ROW(bench, OVS_SECONDS, "%s to 1e-2: %s", contest->c->name,
                                    ovs_method_name(method));
    trials[count] = ovs_entrant_trial(&entrant, &chosen);
    jobs[count] = ovs_trial_job(row, &trials[count], target);
    count++;
  }
  return ovs_bench_rounds(bench, jobs, count, error);
}

static ovs_status error_against_time(ovs_bench *bench, const char *problem, double seconds,
                                     ovs_error *error) {
  ovs_ladder ladders[OVS_METHODS];
  OVS_TRY(ovs_ladders_climb(problem, seconds, &bench->relay, ladders, error));
  json_object_set_new(bench->ladders, problem, ladders_json(ladders));
  ovs_contest contest;
  ovs_status status = ovs_contest_open(problem, &contest, error);
  if (status == OVS_OK)
    status = time_two_digits(bench, &contest, ladders, error);
  ovs_contest_close(&contest);
  if (status != OVS_OK || !bench->directory)
    return status;
  char name[160];
  (void)snprintf(name, sizeof name, "%s-%s", bench->timings->name, problem);
  ovs_error cause; /* a figure that cannot be drawn must not cost the timings */
  if (ovs_ladders_plot(ladders, problem, bench->directory, name,
                       bench->timings->quick ? "quick" : NULL, &cause) != OVS_OK &&
      !bench->fault.message[0])
    bench->fault = cause;
  return OVS_OK;
}

ovs_status ovs_bench_error(ovs_bench *bench, ovs_error *error) {
  const bool quick = bench->timings->quick;
  ovs_bench_part(bench, 0, 2);
  OVS_TRY(error_against_time(bench, "example1", quick ? 0.05 : 0.7, error));
  ovs_bench_part(bench, 1, 2);
  return error_against_time(bench, "cylinder", quick ? 0.1 : 1.5, error);
}

typedef struct {
  const char *problem, *label;
  double target;
  /* Where the Fourier solver's search would take an hour, the case on which it is made instead: the
   * problem's own cross-section. The run that it picks is still checked on the problem. */
  const char *pilot;
} race;

static ovs_status find_run(const race *r, const ovs_entrant *entrant, ovs_rung *best,
                           ovs_error *error) {
  ovs_entrant searcher = *entrant;
  ovs_contest pilot = {0};
  ovs_status status = OVS_OK;
  if (r->pilot && entrant->method == OVS_FOURIER) {
    status = ovs_contest_open(r->pilot, &pilot, error);
    searcher.contest = &pilot;
  }
  if (status == OVS_OK) {
    ovs_climber climber = ovs_entrant_climber(&searcher);
    climber.stands_for_2d = pilot.c != NULL;
    status = ovs_quickest_run(&climber, r->target, LONGEST_RUN, best, error);
  }
  ovs_contest_close(&pilot);
  return status;
}

static ovs_status run_race(ovs_bench *bench, const race *r, const ovs_contest *contest,
                           ovs_error *error) {
  static const ovs_method sides[2] = {OVS_ACCURATE_DEFAULT, OVS_FOURIER};
  ovs_trial trials[2];
  ovs_job jobs[2];
  for (int k = 0; k < 2; k++) {
    const ovs_entrant entrant = {contest, sides[k], &bench->relay, bench->timings->threads};
    ovs_rung best = {0};
    const ovs_status status = find_run(r, &entrant, &best, error);
    if (status != OVS_OK && status != OVS_FAILED)
      return status;
    ovs_timing *row =
        OVS_BENCH_ROW(bench, OVS_SECONDS, "%s: %s", r->label, ovs_method_name(sides[k]));
    if (status == OVS_FAILED)
      ovs_bench_fault(bench, row, error->message);
    trials[k] = ovs_entrant_trial(&entrant, &best);
    jobs[k] = ovs_trial_job(row, &trials[k], r->target);
  }
  OVS_TRY(ovs_bench_rounds(bench, jobs, 2, error));
  ovs_timing_divide(OVS_BENCH_ROW(bench, OVS_RATIO, "%s: Fourier over accurate", r->label), 1,
                    jobs[1].row, jobs[0].row);
  return OVS_OK;
}

ovs_status ovs_bench_fourier(ovs_bench *bench, ovs_error *error) {
  static const race races[] = {
      {"example1", "example1 to 1e-4", 1e-4, NULL},
      {"example1", "example1 to 1e-6", 1e-6, NULL},
      {"cylinder", "cylinder to 1e-3", 1e-3, NULL},
      {"sharp-square", "sharp square to 1e-3", 1e-3, "example1"},
  };
  const size_t count = bench->timings->quick ? 1 : OVS_COUNT(races);
  ovs_status status = OVS_OK;
  for (size_t k = 0; status == OVS_OK && k < count; k++) {
    ovs_bench_part(bench, k, count);
    ovs_contest contest;
    status = ovs_contest_open(races[k].problem, &contest, error);
    if (status == OVS_OK)
      status = run_race(bench, &races[k], &contest, error);
    ovs_contest_close(&contest);
  }
  return status;
}
