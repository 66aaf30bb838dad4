/* A test file defines add_tests; main.c runs what it adds. */
#ifndef OVS_TESTS_SUITE_H
#define OVS_TESTS_SUITE_H

#include <check.h>

#include "core/error.h"

void add_tests(TCase *tests);

/* Asserts that a call succeeds; `error` is an ovs_error in scope. */
#define assert_ok(call)                                                                            \
  do {                                                                                             \
    const ovs_status asserted = (call);                                                            \
    ck_assert_msg(asserted == OVS_OK, "%s", error.message);                                        \
  } while (0)

#endif
