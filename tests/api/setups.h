/* Short ways to a setup and a finished run. */
#ifndef OVS_TESTS_API_SETUPS_H
#define OVS_TESTS_API_SETUPS_H

#include "tests/support/program.h"

static ovs_error error;

static inline ovs_setup *setup_of(const char *source, const char *const *settings) {
  ovs_setup *setup = NULL;
  assert_ok(ovs_setup_create(source, &setup, &error));
  for (; *settings; settings++)
    assert_ok(ovs_setup_set(setup, *settings, &error));
  return setup;
}

#define SETUP(source, ...) setup_of(source, (const char *[]){__VA_ARGS__, NULL})

static inline double number_of(const ovs_run *run, const char *name) {
  double value = 0;
  assert_ok(ovs_run_number(run, name, &value, &error));
  return value;
}

static inline ovs_run *finished(const ovs_setup *setup) {
  ovs_run *run = NULL;
  assert_ok(ovs_run_create(setup, &run, &error));
  assert_ok(ovs_run_finish(run, &error));
  return run;
}

#endif
