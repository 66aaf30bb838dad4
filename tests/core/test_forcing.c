/* No pulse in time and no strip in space is stepped over, and steps follow what happens. */
#include <math.h>
#include <stdlib.h>

#include "tests/core/runs.h"

static const char month[] = "[model]\nsoil = sandy loam\n[domain]\nz = -1 0\nend = 30 d\n"
                            "[initial]\nhead = -3\n[boundary]\nbottom = free drainage\n"
                            "top = flux abs(t - 25.4 d - 15 min) < 15 min ? 1 cm/h : 0\n";

START_TEST(a_shower_in_a_dry_month_enters) {
  result r = FINISHED(month, both_schemes[_i]);
  ck_assert_double_eq_tol(inflow_of(&r, OVS_TOP), 0.005, 1e-11);
  ck_assert_double_eq_tol(theta_at(&r, -0.05), 0.123916, _i == 0 ? 2e-6 : 1e-4);
  ck_assert(!r.statistics.unresolved);
  ovs_solution_free(&r.solution);
}
END_TEST

START_TEST(the_wave_of_a_case_is_that_of_its_shower) {
  ovs_case *c = CASE(month);
  ovs_error error;
  double ahead, behind;
  assert_ok(ovs_case_wave(c, &ahead, &behind, &error));
  ck_assert_double_eq_tol(behind, ovs_soil_at_inflow(&c->problem.model, 0.01 / 3600), 1e-12);
  ovs_case_free(c);
}
END_TEST

static const char heat[] = "[model]\nkind = formula\ndiffusion = 0.1\n[domain]\nz = 0 1\nend = 1\n"
                           "[initial]\nu = 0\n[boundary]\nbottom = flux 0\ntop = flux 0\n"
                           "[mesh]\npoints = 41\n";
#define PLANE "domain.x=0 1", "boundary.left=flux 0", "boundary.right=flux 0", "mesh.points=21"

typedef struct {
  const char *setting;
  double amount, tolerance;
} supply;

static const supply on_a_line[] = {
    {"boundary.top=flux t > 0.7 && t < 0.700001 ? 1e5 : 0", 0.1, 1e-7},
    {"boundary.top=flux 1e5 * sech((t - 0.3) / 1e-6)^2", 0.2, 1e-7},
    {"boundary.bottom=flux 1 + 1e3 * exp(-((t - 0.3) / 1e-6)^2)", 1.0017724538509, 1e-9},
    {"boundary.top=flux floor(4 * t)", 1.5, 1e-9},
    {"model.source=abs(z - 0.3131) < 1e-5 ? 1e4 : 0", 0.2, 1e-8},
    {"model.source=1e8 * exp(-((z - 0.31) / 1e-4)^2 - ((t - 0.6) / 1e-5)^2)", 0.1 * M_PI, 1e-7},
    {"model.source=abs(z - 0.2 - t / 2) < 1e-3 ? 100 : 0", 0.2, 1e-8}};

static const supply on_a_plane[] = {
    {"boundary.top=flux abs(x - 0.513) < 1e-4 && t > 0.5 ? 1e3 : 0", 0.1, 1e-8},
    {"boundary.left=flux 1e3 * exp(-((z - 0.313) / 1e-4)^2) * t", 0.08862269254528, 1e-8},
    {"model.source=abs(x - 0.313) < 1e-3 && abs(z - 0.71) < 1e-3 ? 1e4 : 0", 0.04, 1e-8},
    {"model.source=(x - 0.313)^2 + (z - 0.71)^2 < 1e-6 ? 2e4 * t : 0", 0.01 * M_PI, 1e-5}};

START_TEST(what_enters_a_line_is_the_integral_of_its_formula) {
  const supply *s = &on_a_line[_i / 2];
  result r = FINISHED(heat, s->setting, both_schemes[_i % 2]);
  ck_assert_double_eq_tol(gain_of(&r), s->amount, s->tolerance);
  ovs_solution_free(&r.solution);
}
END_TEST

START_TEST(what_enters_a_plane_is_the_integral_of_its_formula) {
  const supply *s = &on_a_plane[_i / 2];
  result r = FINISHED(heat, PLANE, s->setting, both_schemes[_i % 2]);
  ck_assert_double_eq_tol(gain_of(&r), s->amount, s->tolerance);
  ovs_solution_free(&r.solution);
}
END_TEST

/* Far from the walls, a unit of mass spreads as exp(-r^2 / (4 d t)) / sqrt(4 pi d t). */
START_TEST(a_slug_or_a_source_between_the_nodes_is_in_its_place) {
  const char *const ways[] = {"initial.u=abs(z - 0.513) < 5e-5 ? 1e4 : 0",
                              "model.source=abs(z - 0.513) < 5e-5 && t < 1e-6 ? 1e10 : 0"};
  result r = FINISHED(heat, ways[_i], "domain.end=0.01", "mesh.points=101");
  ck_assert_double_eq_tol(r.statistics.mass, 1, 1e-6);
  for (int side = -1; side <= 1; side++)
    ck_assert_double_eq_tol(theta_at(&r, 0.513 + 0.05 * side),
                            exp(-0.625 * side * side) / sqrt(0.004 * M_PI), 0.05);
  ovs_solution_free(&r.solution);
}
END_TEST

/* Held at 1 for a time T, a half-space keeps 2 sqrt(d / pi) (sqrt(t) - sqrt(t - T)). */
START_TEST(a_short_pulse_of_a_held_value_acts) {
  result r = FINISHED(heat, "boundary.top=value abs(t - 0.9) < 5e-5 ? 1 : 0", "mesh.points=201");
  const double kept = 2 * sqrt(0.1 / M_PI) * (sqrt(0.10005) - sqrt(0.09995));
  ck_assert_double_eq_tol(gain_of(&r) / kept, 1, 0.01);
  ovs_solution_free(&r.solution);
}
END_TEST

static double short_pulse(void *context, double x, double z, double t) {
  (void)context, (void)x, (void)z;
  return t > 0.7003 && t < 0.7004 ? 1000 : 0;
}

START_TEST(max_step_finds_the_pulse_of_a_function) {
  ovs_case *c = _i ? CASE(heat, "solver.max_step=1e-4") : CASE(heat);
  c->problem.boundary[OVS_TOP].field = (ovs_field){.at = short_pulse};
  result r = finished(run_case(c));
  ck_assert_double_eq_tol(gain_of(&r), _i ? 0.1 : 0, 1e-8);
  ovs_solution_free(&r.solution);
}
END_TEST

/* u_t = u_zz + u_zzt, half a unit of time after the wall stepped to 1: by Laplace's transform. */
START_TEST(a_jump_of_a_held_value_is_the_limit_of_ramps) {
  const char *const ways[][2] = {{"boundary.bottom=value t < 0.5 ? 0 : 1", "domain.end=1"},
                                 {"boundary.bottom=value 1", "domain.end=0.5"}};
  result r = FINISHED(heat, "model.diffusion=1", "model.mobility=1", "model.tau=1", "domain.z=0 20",
                      "mesh.points=401", ways[_i / 2][0], ways[_i / 2][1], both_schemes[_i % 2]);
  ck_assert_double_eq_tol(theta_at(&r, 0.1), 0.923858, _i % 2 ? 5e-4 : 1e-6);
  ovs_solution_free(&r.solution);
}
END_TEST

/* Expected from finite volumes on 1600 graded cells, apart from this project. */
START_TEST(a_tension_disc_is_reset_on_a_soil_with_tau) {
  const char *const ways[][2] = {
      {"boundary.top=head t < 60 ? -0.5 : -0.1", "mesh.points=401"},
      {"boundary.top=head -0.5 + 0.4 * min(1, max(0, (t - 60) / 0.01))", "mesh.points=3201"}};
  result r = FINISHED(month, "model.soil=loamy sand", "model.tau=2e5", "domain.z=-0.5 0",
                      "domain.end=360", "initial.head=-0.5", ways[_i][0], ways[_i][1]);
  ck_assert_double_eq_tol(theta_at(&r, -0.01), 0.18779, 2e-5);
  ck_assert_double_eq_tol(gain_of(&r), 1.6975e-3, 3e-7);
  ovs_solution_free(&r.solution);
}
END_TEST

START_TEST(a_forcing_with_a_pole_stops_the_run) {
  result r = RUN(heat, "boundary.top=flux 1e-3 / (0.5003 - t)");
  ck_assert(r.status == OVS_FAILED);
  ck_assert_ptr_nonnull(strstr(r.error.message, "without bound at t = 0.5"));
  ovs_solution_free(&r.solution);
}
END_TEST

START_TEST(a_column_at_rest_takes_few_steps) {
  result r = FINISHED(month, "model.soil=sand", "domain.z=0 2", "domain.end=1 yr",
                      "initial.head=-z - 0.1", "boundary.top=flux 0", "boundary.bottom=flux 0");
  ck_assert_int_lt(r.statistics.steps, 200);
  ck_assert_double_eq_tol(theta_at(&r, 0.1), 0.045 + 0.385 * pow(1 + pow(2.9, 2.68), 1 / 2.68 - 1),
                          1e-7);
  ovs_solution_free(&r.solution);
}
END_TEST

/* The tolerance of the first day would take 1800 steps for each. */
START_TEST(daily_weather_takes_a_few_hundred_steps_a_day) {
  const char *const top = "boundary.top=flux 3 mm/d - 5 mm/d * max(0, sin(2 * pi * t / 1 d))";
  result r = FINISHED(month, "model.soil=loam", "initial.head=-0.6", "domain.end=100 d", top);
  ck_assert_double_eq_tol(inflow_of(&r, OVS_TOP), 0.1 * (3 - 5 / M_PI), 1e-10);
  ck_assert_int_lt(r.statistics.steps, 45000);
  ovs_solution_free(&r.solution);
}
END_TEST

static ovs_solver *advanced(const ovs_case *c, const double *state, double time) {
  ovs_solver *solver;
  ovs_error error;
  assert_ok(ovs_solver_create(&c->problem, &solver, &error));
  if (state)
    assert_ok(ovs_solver_load(solver, state, ovs_solver_state_size(solver), &error));
  assert_ok(ovs_solver_advance(solver, time, NULL, &error));
  return solver;
}

/* The state is saved at a jump, and between two. */
START_TEST(a_restart_under_any_forcing_changes_no_bit) {
  ovs_case *c = CASE(heat, "model.diffusion=u < 0.3 ? 0.05 : 0.1", "model.mobility=0.01",
                     _i % 2 ? "model.tau=1" : "model.tau=0", "boundary.top=value t < 0.5 ? 1 : t",
                     "model.source=abs(z - 0.2) < 1e-3 ? 9 * sin(40 * t)^2 : 0");
  ovs_solver *whole = advanced(c, NULL, _i / 2 ? 0.5 : 0.62);
  const size_t size = ovs_solver_state_size(whole);
  double *state = calloc(2 * size, sizeof *state);
  ovs_error error;
  ovs_solver_save(whole, state);
  ovs_solver *resumed = advanced(c, state, 1);
  assert_ok(ovs_solver_advance(whole, 1, NULL, &error));
  ck_assert_double_eq(ovs_solver_statistics(resumed).mass, ovs_solver_statistics(whole).mass);
  ck_assert_int_eq(ovs_solver_statistics(resumed).steps, ovs_solver_statistics(whole).steps);
  free(state);
  ovs_solver_destroy(whole);
  ovs_solver_destroy(resumed);
  ovs_case_free(c);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, a_shower_in_a_dry_month_enters, 0, 2);
  tcase_add_test(tests, the_wave_of_a_case_is_that_of_its_shower);
  tcase_add_loop_test(tests, what_enters_a_line_is_the_integral_of_its_formula, 0,
                      2 * OVS_COUNT(on_a_line));
  tcase_add_loop_test(tests, what_enters_a_plane_is_the_integral_of_its_formula, 0,
                      2 * OVS_COUNT(on_a_plane));
  tcase_add_loop_test(tests, a_slug_or_a_source_between_the_nodes_is_in_its_place, 0, 2);
  tcase_add_test(tests, a_short_pulse_of_a_held_value_acts);
  tcase_add_loop_test(tests, max_step_finds_the_pulse_of_a_function, 0, 2);
  tcase_add_loop_test(tests, a_jump_of_a_held_value_is_the_limit_of_ramps, 0, 4);
  tcase_add_loop_test(tests, a_tension_disc_is_reset_on_a_soil_with_tau, 0, 2);
  tcase_add_test(tests, a_forcing_with_a_pole_stops_the_run);
  tcase_add_test(tests, a_column_at_rest_takes_few_steps);
  tcase_add_test(tests, daily_weather_takes_a_few_hundred_steps_a_day);
  tcase_add_loop_test(tests, a_restart_under_any_forcing_changes_no_bit, 0, 4);
}
