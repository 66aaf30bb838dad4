#include <math.h>
#include <stdlib.h>

#include "io/json.h"
#include "tests/support/cases.h"
#include "tests/support/program.h"

START_TEST(measures_against_the_exact_solution) {
  write_file("sine.ini", SINE_CASE);
  const outcome ran = overshoot("run", "sine.ini", "--json");
  assert_status(ran, 0);
  ck_assert_str_eq(text_at(ran.json, "outcome"), "finished");
  ck_assert_double_eq_tol(number_at(ran.json, "probes.middle"), exp(-0.1) * sin(2), 2e-4);
  ck_assert_double_gt(number_at(ran.json, "errors.max"), 0);
  ck_assert_double_lt(number_at(ran.json, "errors.max"), 2e-4);
  ck_assert_double_lt(number_at(ran.json, "mass_error"), 1e-10);
  ck_assert_double_gt(number_at(ran.json, "steps"), 0);
  ck_assert_double_gt(number_at(ran.json, "seconds"), 0);
}

START_TEST(the_maximum_lies_between_the_nodes) {
  write_file("sine.ini", SINE_CASE);
  const outcome ran = overshoot("run", "sine.ini", "--json", "--set", "domain.end=1.3");
  const double height = exp(-0.13 / 1.5);
  ck_assert_double_eq_tol(number_at(ran.json, "max"), height, 1e-4);
  ck_assert_double_eq_tol(number_at(ran.json, "max_place.z"), M_PI / 2 + 1.3 / 1.5, 1e-3);
  ck_assert_double_lt(number_at(ran.json, "max_at_nodes"), height - 1e-3);
}

START_TEST(the_resolved_case_gives_the_same_bits) {
  write_file("sine.ini", SINE_CASE);
  const outcome ran =
      overshoot("run", "sine.ini", "--set", "solver.accuracy=1e-5", "--out", "a/b", "--json");
  assert_status(ran, 0);
  ck_assert(json_equal(ran.json, read_json("a/b/result.json")));
  ck_assert_int_gt(file_size("a/b/solution.png"), 10000);
  ck_assert_mem_eq(read_file("a/b/solution.csv"), "z,u\n0,", 6);
  assert_contains(overshoot("run", "a/b/case.ini", "--out", "again").out, "middle");
  assert_same_file("a/b/solution.csv", "again/solution.csv");
}

START_TEST(a_soil_has_water_content_head_and_balance) {
  write_file("rain.ini", RAIN_CASE);
  const outcome ran = overshoot("run", "rain.ini", "--out", "out", "--json");
  assert_status(ran, 0);
  const json_t *balance = value_at(ran.json, "balance");
  const double rain = number_at(balance, "inflow.top");
  const double drained = -number_at(balance, "inflow.bottom");
  ck_assert_double_eq_tol(number_at(balance, "initial"), 0.43 * 0.3 * 0.3, 1e-12);
  ck_assert_double_eq_tol(rain, 1e-5 * 1800, 1e-12);
  ck_assert_double_gt(drained, 0);
  ck_assert_double_eq_tol(number_at(balance, "gained"), rain - drained, 1e-10 * rain);

  const double theta = 0.43 * number_at(ran.json, "probes.shallow"), n = 2.68;
  const double suction = pow(pow((theta - 0.045) / 0.385, n / (1 - n)) - 1, 1 / n) / 14.5;
  ck_assert_double_eq_tol(number_at(ran.json, "theta.shallow"), theta, 1e-14);
  ck_assert_double_eq_tol(number_at(ran.json, "head.shallow"), -suction, 1e-9);
  ck_assert_mem_eq(read_file("out/solution.csv"), "z,u,theta,head\n", 15);
  ck_assert_int_gt(file_size("out/solution.png"), 10000);
}

START_TEST(dried_soil_has_no_head) {
  write_file("dry.ini",
             "[model]\nsoil = loam\n[domain]\nz = -1 0\nend = 1 d\n[initial]\nhead = -1\n"
             "[boundary]\ntop = flux -5 cm/d\nbottom = flux 0\n"
             "[probes]\nsurface = 0\ndeep = -0.5\n");
  const outcome ran = overshoot("run", "dry.ini", "--out", "out");
  assert_status(ran, 1);
  assert_contains(ran.out, " dry ");
  assert_contains(ran.out, "oven-dry");
  const json_t *result = read_json("out/result.json");
  ck_assert(json_is_null(value_at(result, "head.surface")));
  ck_assert_double_eq_tol(number_at(result, "theta.surface"), 0.078, 1e-3);
  ck_assert_double_eq_tol(number_at(result, "head.deep"), -1, 1e-3);
  assert_contains(read_file("out/solution.csv"), ",\n");

  assert_status(overshoot("run", "dry.ini", "--set", "model.soil=clay", "--set",
                          "initial.theta=0.15", "--set", "boundary.top=flux 0", "--out", "all"),
                0);
  ck_assert_int_gt(file_size("all/solution.png"), 10000);
  ck_assert_double_lt(number_at(read_json("all/result.json"), "head.deep"), -1e6);

  /* No node has a head to draw. */
  assert_status(overshoot("run", "dry.ini", "--set", "model.soil=clay", "--set",
                          "initial.theta=0.0682", "--set", "boundary.top=flux 0", "--out", "none"),
                0);
  ck_assert(json_is_null(value_at(read_json("none/result.json"), "head.deep")));
  ck_assert_int_gt(file_size("none/solution.png"), 10000);
}

/* The front passes the probe at about t = 100, and runs to a moment before and after give u_t. */
START_TEST(the_dynamic_head_lies_tau_u_t_above_the_head) {
#define SAND_FRONT                                                                                 \
  "run", "finger-1d", "--set", "solver.scheme=accurate", "--set", "probes.a=0.243", "--json",      \
      "--set"
  const json_t *before = overshoot(SAND_FRONT, "domain.end=99.9").json;
  const json_t *after = overshoot(SAND_FRONT, "domain.end=100.1").json;
  const json_t *now = overshoot(SAND_FRONT, "domain.end=100", "--out", "out").json;
  const double rate = (number_at(after, "probes.a") - number_at(before, "probes.a")) / 0.2;
  const double rise = number_at(now, "dynamic_head.a") - number_at(now, "head.a");
  ck_assert_double_gt(rate, 0.01);
  ck_assert_double_eq_tol(rise / (1246 * rate / (998.21 * 9.81)), 1, 0.03);
  ck_assert_mem_eq(read_file("out/solution.csv"), "z,u,theta,head,dynamic_head\n", 28);
}

START_TEST(a_plane_has_its_table_its_picture_and_vtk) {
  const outcome ran = overshoot("run", SMALL_CYLINDER, "--out", "out", "--json");
  assert_status(ran, 0);
  ck_assert_double_eq(number_at(ran.json, "points_x"), 25);
  ck_assert_double_eq(number_at(ran.json, "points"), 21);
  ck_assert_mem_eq(read_file("out/solution.csv"), "x,z,u\n", 6);
  ck_assert_int_eq(count_of(read_file("out/solution.csv"), "\n"), 1 + 25 * 21);
  assert_contains(read_file("out/solution.vts"), "WholeExtent=\"0 24 0 20 0 0\"");
  ck_assert_int_gt(file_size("out/solution.png"), 10000);
}

/* The converged values are those of an independent Fourier solver and of shooting. */
static const struct {
  const char *name, *accuracy, *quantity;
  double converged;
} requests[] = {
    {"example1", "solver.accuracy=1e-3", "probes.plateau", 0.94487311},
    {"example1", "solver.accuracy=1e-4", "probes.basin", 0.35319609},
    {"example2", "solver.accuracy=1e-3", "max", 0.690508},
};

START_TEST(the_error_is_within_its_estimate_and_that_within_the_request) {
  const outcome ran =
      overshoot("run", requests[_i].name, "--set", "solver.scheme=accurate", "--set",
                "mesh.points=101", "--set", requests[_i].accuracy, "--json");
  assert_status(ran, 0);
  const double estimate = number_at(ran.json, "error_estimate");
  ck_assert_double_le(estimate, number_at(ran.json, "accuracy"));
  ck_assert_double_eq_tol(number_at(ran.json, requests[_i].quantity), requests[_i].converged,
                          estimate + 5e-7);
}

START_TEST(a_result_of_format_1_has_no_field_that_is_gone) {
  json_t *sample = NULL;
  ovs_error error;
  assert_ok(ovs_json_read(SAMPLE("result-1.json"), "run", 1, &sample, &error));
  const outcome ran = overshoot("run", SAMPLE("run.ini"), "--json");
  for (void *at = json_object_iter(sample); at; at = json_object_iter_next(sample, at))
    ck_assert_int_eq(json_typeof(value_at(ran.json, json_object_iter_key(at))),
                     json_typeof(json_object_iter_value(at)));
  json_decref(sample);
}

void add_tests(TCase *tests) {
  tcase_add_test(tests, measures_against_the_exact_solution);
  tcase_add_test(tests, the_maximum_lies_between_the_nodes);
  tcase_add_test(tests, the_resolved_case_gives_the_same_bits);
  tcase_add_test(tests, a_soil_has_water_content_head_and_balance);
  tcase_add_test(tests, dried_soil_has_no_head);
  tcase_add_test(tests, the_dynamic_head_lies_tau_u_t_above_the_head);
  tcase_add_test(tests, a_plane_has_its_table_its_picture_and_vtk);
  tcase_add_loop_test(tests, the_error_is_within_its_estimate_and_that_within_the_request, 0,
                      OVS_COUNT(requests));
  tcase_add_test(tests, a_result_of_format_1_has_no_field_that_is_gone);
}
