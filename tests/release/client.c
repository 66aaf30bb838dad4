/* A program of release 0.1.0: it sees that release's header alone, is linked to today's shared
 * library, and calls every function and asks for every name that the release documented. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "0.1.0/overshoot.h"

/* A library whose ovs_error has grown would write into `after`. */
static struct {
  ovs_error error;
  char after[64];
} guarded = {.after = "untouched"};
static ovs_error *const error = &guarded.error;

static void require(bool holds, const char *text, int line) {
  if (holds)
    return;
  (void)fprintf(stderr, "client.c:%d: %s fails; the last error is: %s\n", line, text,
                error->message);
  _Exit(EXIT_FAILURE);
}

#define REQUIRE(condition) require((condition), #condition, __LINE__)
#define CALL(call) REQUIRE((call) == OVS_OK)
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Each member differs from the others, so that their order matters. */
static ovs_coefficients linear(void *speed, double u) {
  return (ovs_coefficients){
      .flux_x = 3 * u, .flux_z = *(double *)speed * u, .diffusion = 0.1, .mobility = 0.25};
}

/* Its solution for tau = 2, where 1 + tau mobility = 1.5. */
static double sine(void *speed, double x, double z, double t) {
  return x + exp(-0.1 * t / 1.5) * sin(z - *(double *)speed * t / 1.5);
}

static double run_number(const ovs_run *run, const char *name) {
  double value = NAN;
  CALL(ovs_run_number(run, name, &value, error));
  return value;
}

static void read_run(const ovs_run *run, double *speed) {
  static const char *const names[] = {"steps",
                                      "seconds",
                                      "min",
                                      "max",
                                      "max_place.x",
                                      "max_place.z",
                                      "mass_error",
                                      "points_x",
                                      "errors.l1",
                                      "errors.l2",
                                      "balance.initial",
                                      "balance.stored",
                                      "balance.gained",
                                      "balance.source",
                                      "balance.inflow.left",
                                      "balance.inflow.right",
                                      "balance.inflow.bottom",
                                      "balance.inflow.top"};
  for (size_t k = 0; k < COUNT(names); k++)
    REQUIRE(isfinite(run_number(run, names[k])));
  REQUIRE(run_number(run, "time") == 1);
  REQUIRE(run_number(run, "errors.max") < 1e-3);
  REQUIRE(fabs(run_number(run, "probes.middle") - sine(speed, 0, 1.5, 1)) < 1e-3);
  REQUIRE(fabs(ovs_run_at(run, 0, 1) - sine(speed, 0, 1, 1)) < 1e-3);
  REQUIRE(isnan(ovs_run_at(run, 0, 4)));

  const double *x = NULL, *z = NULL, *u = NULL;
  size_t count = 0;
  CALL(ovs_run_column(run, "x", &x, &count, error));
  CALL(ovs_run_column(run, "z", &z, &count, error));
  CALL(ovs_run_column(run, "u", &u, &count, error));
  REQUIRE(count == 61 && run_number(run, "points") == 61);
  REQUIRE(fabs(u[20] - sine(speed, x[20], z[20], 1)) < 1e-3);
  REQUIRE(ovs_run_warning(run) == NULL);
}

static void solve_own_model(void) {
  static const char *const settings[] = {"domain.z=0 3", "domain.end=1", "mesh.points=61",
                                         "probes.middle=1.5"};
  static const char *const functions[] = {"initial.u", "exact.u", "boundary.top=value",
                                          "boundary.bottom=value"};
  double speed = 0.7;
  ovs_setup *setup = NULL;
  ovs_run *run = NULL;
  CALL(ovs_setup_create(NULL, &setup, error));
  for (size_t k = 0; k < COUNT(settings); k++)
    CALL(ovs_setup_set(setup, settings[k], error));
  for (size_t k = 0; k < COUNT(functions); k++)
    CALL(ovs_setup_function(setup, functions[k], sine, &speed, error));
  CALL(ovs_setup_number(setup, "model.tau", 2, error));
  ovs_setup_model(setup, linear, &speed);
  ovs_setup_threads(setup, 1);
  CALL(ovs_run_create(setup, &run, error));
  ovs_setup_destroy(setup);
  CALL(ovs_run_advance(run, 0.5, error));
  REQUIRE(ovs_run_advance(run, 0.25, error) == OVS_BAD_INPUT);
  REQUIRE(strstr(error->message, "cannot go") && strcmp(guarded.after, "untouched") == 0);
  CALL(ovs_run_finish(run, error));
  read_run(run, &speed);
  ovs_run_destroy(run);
}

static void read_wave(const ovs_twave *wave) {
  static const char *const names[] = {
      "ahead",          "behind",       "speed",      "peak",       "tangent",
      "plateau",        "lower",        "tau_star",   "tau_spiral", "tau_overshoot",
      "tau_saturating", "tau_unstable", "wavelength", "cutoff"};
  double value = NAN, fastest = NAN, growth = NAN;
  for (size_t k = 0; k < COUNT(names); k++)
    CALL(ovs_twave_number(wave, names[k], &value, error));
  CALL(ovs_twave_number(wave, "tau_spiral", &value, error));
  REQUIRE(fabs(value - 0.0843) < 1e-4); /* the paper's Figure 1 */
  CALL(ovs_twave_number(wave, "fastest", &fastest, error));
  CALL(ovs_twave_number(wave, "fastest_growth", &growth, error));
  CALL(ovs_twave_growth(wave, fastest, &value, error));
  REQUIRE(growth > 0 && fabs(value / growth - 1) < 1e-4);

  static const char *const columns[] = {"z", "du_dz", "u"};
  const double *values = NULL;
  size_t count = 0;
  for (size_t k = 0; k < COUNT(columns); k++)
    CALL(ovs_twave_column(wave, columns[k], &values, &count, error));
  CALL(ovs_twave_number(wave, "ahead", &value, error));
  REQUIRE(count > 0 && fabs(values[0] - value) < 1e-3);
  REQUIRE(ovs_twave_warning(wave) == NULL);
}

static void find_wave(void) {
  ovs_setup *setup = NULL;
  ovs_twave *wave = NULL;
  CALL(ovs_setup_create("example2", &setup, error));
  CALL(ovs_setup_set(setup, "model.tau=0.6", error));
  CALL(ovs_twave_create(setup, &wave, error));
  ovs_setup_destroy(setup);
  read_wave(wave);
  ovs_twave_destroy(wave);
}

int main(void) {
  REQUIRE(strchr(ovs_version(), '.'));
  solve_own_model();
  find_wave();
  return EXIT_SUCCESS;
}
