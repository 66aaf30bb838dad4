/* The choice of threads, fed with made-up times. */
#include "core/crowding.h"
#include "tests/support/suite.h"

/* The mean time of a step, where one thread takes 1 and several take `threaded`. */
static double mean_step(ovs_crowding *crowding, double threaded) {
  double total = 0;
  for (int step = 0, threads = crowding->offered; step < 5000; step++) {
    const double seconds = threads == 1 ? 1 : threaded;
    total += seconds;
    threads = ovs_crowding_threads(crowding, seconds);
  }
  return total / 5000;
}

START_TEST(threads_are_used_while_they_help) {
  ovs_crowding crowding = {.offered = 2};
  ck_assert_double_lt(mean_step(&crowding, 0.55), 0.56);
  ck_assert_double_lt(mean_step(&crowding, 10), 1.2);
  ck_assert_double_lt(mean_step(&crowding, 0.55), 0.66);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, threads_are_used_while_they_help);
}
