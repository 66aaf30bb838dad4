#include <glob.h>
#include <signal.h>
#include <stdlib.h>

#include "io/build_info.h"
#include "io/files.h"
#include "tests/support/cases.h"
#include "tests/support/program.h"

#define GRID "sine.ini", "--vary", "model.tau=0.5, 1, 2", "--vary", "mesh.points=33,49"

START_TEST(each_row_is_the_run_of_its_settings) {
  write_file("sine.ini", SINE_CASE);
  const outcome swept = overshoot("sweep", GRID, "--out", "out", "--json");
  assert_status(swept, 0);
  ck_assert_str_eq(swept.err, "");
  const outcome ran =
      overshoot("run", "sine.ini", "--set", "model.tau=1", "--set", "mesh.points=49", "--json");
  const double probe = number_at(ran.json, "probes.middle");
  ck_assert_double_eq(number_at(swept.json, "rows.3.probes.middle"), probe);
  const char *table = read_file("out/sweep.csv");
  ck_assert_int_eq(count_of(table, "\n"), 7);
  assert_contains(table, "model.tau,mesh.points,outcome,");
  assert_contains(table, ovs_path_in("", ",%.17g\n2,33,finished,", probe).text);
  ck_assert_int_gt(file_size("out/sweep.png"), 10000);
}

START_TEST(shards_counted_from_0_or_1_gather_into_the_unbroken_table) {
  write_file("sine.ini", SINE_CASE);
  assert_status(overshoot("sweep", GRID, "--out", "whole", "--threads", "1"), 0);
  for (int shard = _i; shard < _i + 4; shard++)
    assert_status(
        overshoot("sweep", GRID, "--out", "parts", "--shard", ovs_path_in("", "%d/4", shard).text),
        0);
  ck_assert_int_eq(file_size("parts/sweep.csv"), -1);
  ck_assert_double_eq(number_at(overshoot("sweep", GRID, "--out", "parts", "--json").json, "kept"),
                      6);
  assert_same_file("parts/sweep.csv", "whole/sweep.csv");
}

/* The shard's first point is quick and its second takes hours, so the kill falls between. */
START_TEST(a_killed_shard_keeps_its_finished_points) {
  write_file("sine.ini", SINE_CASE "[solver]\nstep = 0.05\n");
  assert_status(overshoot("sweep", "sine.ini", "--vary", "domain.end=1", "--out", "whole"), 0);
  const char *name = command("ls", "whole/points").out;
  const pid_t shard =
      start((const char *[]){OVS_PROGRAM, "sweep", "sine.ini", "--vary", "domain.end=1,2,1e7",
                             "--shard", "1/2", "--out", "parts", NULL});
  wait_for_file(ovs_path_in("parts/points", "%.*s", (int)strcspn(name, "\n"), name).text, shard);
  kill(shard, _i ? SIGTERM : SIGKILL);
  assert_status(finish(shard), _i ? 1 : 128 + SIGKILL);
  const outcome again =
      overshoot("sweep", "sine.ini", "--vary", "domain.end=1", "--out", "parts", "--json");
  ck_assert_double_eq(number_at(again.json, "kept"), 1);
  assert_same_file("parts/sweep.csv", "whole/sweep.csv");
}

START_TEST(only_points_of_the_same_case_are_kept) {
  write_file("sine.ini", SINE_CASE);
  const char *const steps[][2] = {{"model.tau=1,2", "domain.end=1"},
                                  {"model.tau=2.0,3", "domain.end=1"},
                                  {"model.tau=1,2", "domain.end=2"}};
  for (size_t k = 0; k < OVS_COUNT(steps); k++) {
    const outcome ran = overshoot("sweep", "sine.ini", "--vary", steps[k][0], "--set", steps[k][1],
                                  "--shard", "1/1", "--out", "out", "--json");
    ck_assert_double_eq(number_at(ran.json, "kept"), k == 1);
  }
}

START_TEST(a_failed_point_is_a_row_with_its_cause) {
  const outcome ran =
      overshoot("sweep", "finger-1d", "--set", "solver.scheme=accurate", "--set", "mesh.points=101",
                "--vary", "model.tau=-1,6000,1000", "--out", "out");
  assert_status(ran, 1);
  assert_contains(ran.err, "2 of the points failed");
  const char *table = read_file("out/sweep.csv");
  assert_contains(table, "\n-1,refused,");
  assert_contains(table, "\n6000,saturated,");
  assert_contains(table, "saturates");
  assert_contains(table, "\n1000,finished,");
}

START_TEST(simulated_plateaus_lie_on_the_bifurcation_diagram) {
  const outcome ran = overshoot("sweep", "example1", "--set", "solver.scheme=accurate", "--set",
                                "model.C=0", "--set", "mesh.points=401", "--vary",
                                "model.tau=3.5,5,0.5", "--out", "out", "--json");
  assert_status(ran, 0);
  ck_assert_double_eq_tol(number_at(ran.json, "rows.0.wave.height"), 0.693819634, 1e-7);
  ck_assert_double_eq_tol(number_at(ran.json, "rows.0.front_height"), 0.693819634, 1e-3);
  ck_assert_double_eq_tol(number_at(ran.json, "rows.1.front_height"), 0.713088368, 1e-3);
  ck_assert_str_eq(text_at(ran.json, "rows.2.wave.region"), "A1");
  ck_assert(json_is_null(value_at(ran.json, "rows.2.front_height")));
  ck_assert_int_gt(file_size("out/plateaus.png"), 10000);
}

START_TEST(a_front_without_overshoot_has_the_height_of_its_wave) {
  write_file("rain.ini", RAIN_CASE);
  const outcome ran = overshoot("sweep", "rain.ini", "--vary", "domain.end=1 h", "--set",
                                "domain.z=-0.3 0.3", "--json");
  ck_assert_double_eq_tol(number_at(ran.json, "rows.0.front_height"),
                          number_at(ran.json, "rows.0.wave.height"), 1e-3);
}

START_TEST(a_comma_in_brackets_belongs_to_its_formula) {
  write_file("sine.ini", SINE_CASE);
  assert_status(
      overshoot("sweep", "sine.ini", "--vary", "model.flux_z=u,max(u, -2)", "--out", "out"), 0);
  assert_contains(read_file("out/sweep.csv"), "\n\"max(u, -2)\",finished,");
  ck_assert_int_gt(file_size("out/sweep.png"), 10000);
}

static outcome sweep_sample(void) {
  return overshoot("sweep", SAMPLE("run.ini"), "--vary", "model.tau=0.5", "--shard", "1/1", "--out",
                   "out", "--json");
}

START_TEST(a_point_of_format_1_is_kept_a_cut_one_redone_and_a_newer_refused) {
  assert_status(sweep_sample(), 0);
  glob_t found;
  ck_assert_int_eq(glob("out/points/*.json", 0, NULL, &found), 0);
  const char *point = found.gl_pathv[0];
  json_t *sample = read_json(SAMPLE("sweep-point-1.json"));
  json_object_set_new(sample, "build", json_string("older"));
  json_dump_file(sample, point, 0);
  const outcome kept = sweep_sample();
  ck_assert_double_eq(number_at(kept.json, "rows.0.seconds"), number_at(sample, "seconds"));
  assert_contains(kept.err, "another build");
  write_file(point, "{\"format\": \"swe");
  ck_assert_double_eq(number_at(sweep_sample().json, "kept"), 0);
  json_object_set_new(sample, "format_version", json_integer(2));
  json_dump_file(sample, point, 0);
  assert_refused(sweep_sample(), "format version 2");
  globfree(&found);
}

START_TEST(a_mistaken_grid_is_refused) {
  assert_refused(overshoot("sweep", "example1"), "--vary");
  assert_refused(overshoot("sweep", "example1", "--vary", "model.tau"), "section.key=A,B,C");
  assert_refused(overshoot("sweep", "example1", "--vary", "model.tau=1,,2"), "empty value");
  assert_refused(overshoot("sweep", "example1", "--vary", "mesh.kapa=0.5,0.6"), "kappa");
  assert_refused(overshoot("sweep", "example1", "--vary", "model.M=1", "model.M=2"), "twice");
  assert_refused(overshoot("sweep", "celia", "--vary", "domain.end=1,2,3 h"), "domain.end=1 h,");
  write_file("sine.ini", SINE_CASE);
  assert_refused(overshoot("sweep", GRID, "--shard", "1/2"), "needs --out");
  const char *const shards[] = {"3/2", "1/0", "1", "/2", "1/2x", "-1/2"};
  for (size_t k = 0; k < OVS_COUNT(shards); k++)
    assert_refused(overshoot("sweep", GRID, "--out", "out", "--shard", shards[k]), "I/N");
}

START_TEST(a_refusal_names_the_option_that_was_typed) {
  write_file("sine.ini", SINE_CASE);
  assert_refused(overshoot("sweep", "sine.ini", "--vary", "mesh.kapa=1,2"), "--vary mesh.kapa=1:");
  assert_refused(overshoot("sweep", GRID, "--set", "mesh.kapa=1"), "--set mesh.kapa=1:");
  const outcome ran = overshoot("sweep", "sine.ini", "--vary", "model.tau=-1,1", "--json");
  assert_contains(text_at(ran.json, "rows.0.failure"), "--vary model.tau=-1:");
}

START_TEST(values_with_a_per_cent_sign_get_their_figure) {
  write_file("rain.ini", RAIN_CASE);
  const outcome ran = overshoot("sweep", "rain.ini", "--set", "domain.end=10", "--vary",
                                "initial.theta=0.2,30%", "--out", "out");
  ck_assert_msg(file_size("out/sweep.png") > 10000, "%s", ran.err);
}

START_TEST(a_warning_of_a_point_reaches_its_row_and_the_user) {
  write_file("rain.ini", RAIN_CASE);
  const outcome ran = overshoot("sweep", "rain.ini", "--set", "boundary.bottom=", "--set",
                                "domain.z=0.2 0.3", "--vary", "domain.end=1 h", "--json");
  assert_contains(text_at(ran.json, "rows.0.warning"), "bottom");
  assert_contains(ran.err, "bottom");
}

static const char *const thread_settings[][2] = {{"OMP_NUM_THREADS=100000", "OMP_STACKSIZE=8M"},
                                                 {"OMP_NUM_THREADS=6", "OMP_STACKSIZE=256K"},
                                                 {"OMP_NUM_THREADS=6", "OMP_STACKSIZE=128K"}};

START_TEST(many_threads_and_small_stacks_give_the_same_table) {
  write_file("sine.ini", SINE_CASE);
  const char *const *settings = thread_settings[_i];
  const outcome ran =
      command("env", settings[0], settings[1], OVS_PROGRAM, "sweep", GRID, "--json");
  assert_status(ran, 0);
  ck_assert_double_eq(
      number_at(ran.json, "rows.5.max"),
      number_at(overshoot("sweep", GRID, "--threads", "1", "--json").json, "rows.5.max"));
}

/* Slurm counts only the tasks of the present submission in SLURM_ARRAY_TASK_COUNT. */
START_TEST(the_manuals_slurm_script_runs_one_task_again) {
  const char *script = strstr(read_file(OVS_SOURCE_DIR "/docs/commands.md"), "#!/bin/sh\n#SBATCH");
  write_file("grid.sh", ovs_path_in("",
                                    "overshoot() { \"$PROGRAM\" \"$@\" --json --set "
                                    "domain.end=1e-3; }\n%.*s",
                                    (int)(strstr(script, "```") - script), script)
                            .text);
  setenv("PROGRAM", OVS_PROGRAM, 1);
  const outcome ran = command("env", "SLURM_CPUS_PER_TASK=1", "SLURM_ARRAY_TASK_ID=2",
                              "SLURM_ARRAY_TASK_COUNT=1", "sh", "grid.sh");
  assert_status(ran, 0);
  ck_assert_uint_eq(json_array_size(value_at(ran.json, "rows")), 24 / 6);
}

/* Bisection ends at the limit where the last allocations fail, which are those of the table. All
 * points are one case, found in the folder. The address sanitizer cannot run under such a limit. */
START_TEST(lack_of_memory_is_never_a_shorter_table) {
  write_file("sine.ini", SINE_CASE);
  assert_status(
      overshoot("sweep", "sine.ini", "--vary", "model.tau=1", "--shard", "1/1", "--out", "out"), 0);
  int low = 0, high = 1 << 17, refusals = 0; /* kB */
  for (int limit = high; high - low > 128; limit = (low + high) / 2) {
    const outcome ran = command("sh", "-c", "ulimit -v $0; exec \"$@\"",
                                ovs_path_in("", "%d", limit).text, OVS_PROGRAM, "sweep", "sine.ini",
                                "--vary", "model.tau=1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1", "--vary",
                                "mesh.points=33,33,33,33,33,33,33,33,33,33,33,33,33,33,33,33",
                                "--shard", "1/1", "--out", "out", "--threads", "1", "--json");
    *(ran.status == 0 ? &high : &low) = limit;
    if (ran.status == 0)
      ck_assert_uint_eq(json_array_size(value_at(ran.json, "rows")), 256);
    if (ran.status == 1) {
      assert_contains(text_at(ran.json, "error"), "out of memory");
      refusals++;
    }
  }
  ck_assert_int_gt(refusals, 0);
}

void add_tests(TCase *tests) {
  tcase_add_test(tests, each_row_is_the_run_of_its_settings);
  tcase_add_loop_test(tests, shards_counted_from_0_or_1_gather_into_the_unbroken_table, 0, 2);
  tcase_add_loop_test(tests, a_killed_shard_keeps_its_finished_points, 0, 2);
  tcase_add_test(tests, only_points_of_the_same_case_are_kept);
  tcase_add_test(tests, a_failed_point_is_a_row_with_its_cause);
  tcase_add_test(tests, simulated_plateaus_lie_on_the_bifurcation_diagram);
  tcase_add_test(tests, a_front_without_overshoot_has_the_height_of_its_wave);
  tcase_add_test(tests, a_comma_in_brackets_belongs_to_its_formula);
  tcase_add_test(tests, a_point_of_format_1_is_kept_a_cut_one_redone_and_a_newer_refused);
  tcase_add_test(tests, a_mistaken_grid_is_refused);
  tcase_add_test(tests, a_refusal_names_the_option_that_was_typed);
  tcase_add_test(tests, values_with_a_per_cent_sign_get_their_figure);
  tcase_add_test(tests, a_warning_of_a_point_reaches_its_row_and_the_user);
  tcase_add_loop_test(tests, many_threads_and_small_stacks_give_the_same_table, 0,
                      OVS_COUNT(thread_settings));
  tcase_add_test(tests, the_manuals_slurm_script_runs_one_task_again);
  if (!strstr(ovs_build.flags, "-fsanitize"))
    tcase_add_test(tests, lack_of_memory_is_never_a_shorter_table);
}
