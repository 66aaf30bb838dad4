/* A model of one's own: two phases with Corey exponents. The run's plateau is compared with that
 * of the traveling wave.
 *
 *   cc own_model.c $(pkg-config --cflags --libs overshoot) -lm && ./a.out */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <overshoot.h>

typedef struct {
  double water_exponent, oil_exponent, viscosity_ratio, epsilon;
} corey;

static ovs_coefficients coefficients(void *context, double u) {
  const corey *c = context;
  const double water = pow(fabs(u), c->water_exponent), oil = pow(fabs(1 - u), c->oil_exponent);
  return (ovs_coefficients){.flux_z = water / (water + c->viscosity_ratio * oil),
                            .diffusion = c->epsilon,
                            .mobility = c->epsilon * c->epsilon};
}

static double flooded_below(void *context, double x, double z, double t) {
  (void)context, (void)x, (void)t;
  return z < 0.2 ? 0.75 : 0;
}

static ovs_error error;

static void check(ovs_status status) {
  if (status != OVS_OK) {
    (void)fprintf(stderr, "%s\n", error.message);
    exit((int)status);
  }
}

int main(void) {
  corey fluids = {.water_exponent = 3, .oil_exponent = 2, .viscosity_ratio = 0.5, .epsilon = 1e-3};
  ovs_setup *setup = NULL;
  check(ovs_setup_create(NULL, &setup, &error));
  ovs_setup_model(setup, coefficients, &fluids);
  check(ovs_setup_number(setup, "model.tau", 4, &error));
  check(ovs_setup_set(setup, "domain.z = 0 1", &error));
  check(ovs_setup_set(setup, "domain.end = 0.5", &error));
  check(ovs_setup_function(setup, "initial.u", flooded_below, NULL, &error));

  ovs_twave *wave = NULL;
  double plateau = 0, speed = 0;
  check(ovs_twave_create(setup, &wave, &error));
  check(ovs_twave_number(wave, "plateau", &plateau, &error));
  check(ovs_twave_number(wave, "speed", &speed, &error));

  ovs_run *run = NULL;
  check(ovs_run_create(setup, &run, &error));
  check(ovs_run_finish(run, &error));
  if (ovs_run_warning(run))
    printf("warning: %s\n", ovs_run_warning(run));
  const double behind_front = ovs_run_at(run, 0, 0.2 + 0.5 * speed - 0.05);
  printf("plateau: %.5f by shooting, %.5f in the run\n", plateau, behind_front);

  ovs_run_destroy(run);
  ovs_twave_destroy(wave);
  ovs_setup_destroy(setup);
  return fabs(behind_front - plateau) < 1e-3 ? EXIT_SUCCESS : EXIT_FAILURE;
}
