/* What release 0.1.0 wrote from the inputs in cases/ and commands.txt; see
 * scripts/make-samples.sh. When a test of this folder fails, mend the program, not the sample. */
#ifndef OVS_TESTS_RELEASE_SAMPLES_H
#define OVS_TESTS_RELEASE_SAMPLES_H

#include <unistd.h>

#include "io/files.h"
#include "tests/support/program.h"

#define RELEASE_FOLDER OVS_SOURCE_DIR "/tests/release"

/* Gives the test's folder the names `cases` and `samples`, as the release saw them. */
static inline void link_samples(void) {
  ck_assert_int_eq(symlink(RELEASE_FOLDER "/cases", "cases"), 0);
  ck_assert_int_eq(symlink(RELEASE_FOLDER "/0.1.0", "samples"), 0);
}

#endif
