/* What the build asks of a system, and what cmake and scripts/setup.sh say if GSL is too old. */
#include <stdlib.h>

#include "tests/support/program.h"

static void offer_old_gsl(void) {
  write_file("gsl.pc", "Name: GSL\nDescription: an old one\nVersion: 2.6\n");
  char path[4096];
  const char *others = getenv("PKG_CONFIG_PATH");
  snprintf(path, sizeof path, ".:%s", others ? others : "");
  ck_assert_int_eq(setenv("PKG_CONFIG_PATH", path, 1), 0);
}

START_TEST(cmake_names_the_version_to_get) {
  offer_old_gsl();
  write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.20)\nproject(probe NONE)\n"
                               "include(\"" OVS_SOURCE_DIR "/cmake/dependencies.cmake\")\n");
  const outcome ran = command("cmake", ".");
  assert_status(ran, 1);
  assert_contains(ran.err, "gsl 2.6 is too old: overshoot needs 2.7 or newer");
  ck_assert_int_eq(count_of(ran.err, "overshoot needs"), 1);
}
END_TEST

START_TEST(setup_names_the_version_to_get) {
  offer_old_gsl();
  const outcome ran = command("env", "INSTALL_DEPS=no", OVS_SOURCE_DIR "/scripts/setup.sh");
  assert_status(ran, 1);
  assert_contains(ran.err, "gsl 2.6 is too old: overshoot needs 2.7 or newer");
}
END_TEST

#ifdef __GLIBC__ /* elsewhere the linker tells */
/* Each is missing from glibc 2.28, which clusters run, or from macOS. */
static const char *const unportable[] = {"posix_spawn_file_actions_addchdir_np",
                                         "close_range",
                                         "closefrom",
                                         "gettid",
                                         "strlcpy",
                                         "arc4random",
                                         "getrandom",
                                         "pipe2",
                                         "versionsort",
                                         "strverscmp",
                                         "sched_getaffinity",
                                         "memrchr"};

START_TEST(the_program_calls_nothing_that_older_systems_lack) {
  const outcome ran = command("nm", "-Du", OVS_PROGRAM);
  assert_contains(ran.out, " posix_spawnp");
  for (size_t k = 0; k < OVS_COUNT(unportable); k++) {
    char symbol[64];
    snprintf(symbol, sizeof symbol, " %s@", unportable[k]);
    ck_assert_msg(!strstr(ran.out, symbol), "the program calls %s", unportable[k]);
  }
}
END_TEST
#endif

void add_tests(TCase *tests) {
#ifdef __GLIBC__
  tcase_add_test(tests, the_program_calls_nothing_that_older_systems_lack);
#endif
  tcase_add_test(tests, cmake_names_the_version_to_get);
  tcase_add_test(tests, setup_names_the_version_to_get);
}
