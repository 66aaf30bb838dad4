#include "tests/support/program.h"

#include <gsl/gsl_errno.h>

int main(int argc, char **argv) {
  (void)argc;
  gsl_set_error_handler_off();
  Suite *suite = suite_create(argv[0]);
  TCase *tests = tcase_create("all");
  tcase_set_timeout(tests, 600);
  tcase_add_unchecked_fixture(tests, create_scratch, remove_scratch);
  tcase_add_checked_fixture(tests, enter_scratch, NULL);
  add_tests(tests);
  suite_add_tcase(suite, tests);
  SRunner *runner = srunner_create(suite);
  srunner_run_all(runner, CK_ENV);
  const int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failed != 0;
}
