/* The library inside a program that has its own floating-point mode, threads and limits. */
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "tests/api/setups.h"

#ifdef _OPENMP
#include <omp.h>
#endif
#ifdef __SSE__
#include <xmmintrin.h>
#endif

typedef enum { PLAIN, ROUNDS_UP, FLUSHES, TRAPS, MODES } host_mode;

static void enter(host_mode mode) {
  if (mode == ROUNDS_UP)
    (void)fesetround(FE_UPWARD);
#ifdef __SSE__
  if (mode == FLUSHES)
    _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
#ifdef __GLIBC__
  if (mode == TRAPS)
    (void)feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
}

/* The calling thread's mode, as its arithmetic shows it. The flags stay as they were. */
static int observed_mode(void) {
  fenv_t before;
  (void)fegetenv(&before);
  volatile double tiny = DBL_MIN, one = 1;
  volatile double quarter = tiny / 4, sum = one + tiny;
  int mode = (quarter == 0) + 2 * (sum > 1) + 4 * (fegetround() != FE_TONEAREST);
#ifdef __GLIBC__
  mode += 8 * fegetexcept();
#endif
  (void)fesetenv(&before);
  return mode;
}

typedef struct {
  int mode, flags;
  atomic_int calls, calls_in_another_mode;
} host;

static bool is_unchanged(const host *h) {
  return fetestexcept(FE_ALL_EXCEPT) == h->flags && observed_mode() == h->mode;
}

static void count_call(host *h) {
  h->calls++;
  h->calls_in_another_mode += !is_unchanged(h);
}

/* These two are exact, so their own values do not depend on the rounding. */
static ovs_coefficients drift(void *h, double u) {
  count_call(h);
  return (ovs_coefficients){.flux_x = u / 2, .flux_z = u, .diffusion = 0.125, .mobility = 0.25};
}

static double feed(void *h, double x, double z, double t) {
  (void)x, (void)z, (void)t;
  count_call(h);
  return 0.5;
}

typedef struct {
  double max, inside, mass_error, speed, growth;
} answers;

/* Check's own calls may raise flags, so they wait until the library's have been judged. */
static answers solve_in(host_mode mode, int threads) {
  ovs_setup *plane = SETUP(NULL, "domain.x=0 1", "domain.z=0 1", "domain.end=0.002",
                           "mesh.points=49", "initial.u=sin(pi * x) * sin(pi * z) / 3");
  ovs_setup *front = SETUP("example2", "model.tau=0.6");
  host h = {0};
  ovs_setup_model(plane, drift, &h);
  ovs_setup_threads(plane, threads);
  assert_ok(ovs_setup_function(plane, "boundary.top=flux", feed, &h, &error));
  ovs_run *run = NULL;
  ovs_twave *wave = NULL;
  answers found = {0};

  (void)feclearexcept(FE_ALL_EXCEPT);
  (void)feraiseexcept(FE_UNDERFLOW);
  enter(mode);
  h.mode = observed_mode();
  h.flags = fetestexcept(FE_ALL_EXCEPT);
  const bool done = !ovs_setup_number(plane, "model.tau", 0.1, &error) &&
                    !ovs_run_create(plane, &run, &error) && ovs_run_advance(run, NAN, NULL) &&
                    !ovs_run_finish(run, &error) &&
                    !ovs_run_number(run, "max", &found.max, &error) &&
                    !ovs_run_number(run, "mass_error", &found.mass_error, &error) &&
                    !ovs_twave_create(front, &wave, &error) &&
                    !ovs_twave_number(wave, "speed", &found.speed, &error) &&
                    !ovs_twave_growth(wave, 1, &found.growth, &error);
  found.inside = done ? ovs_run_at(run, 0.3, 0.7) : 0;
  const bool restored = is_unchanged(&h);
  int changed_threads = 0;
#pragma omp parallel num_threads(threads) reduction(+ : changed_threads)
  changed_threads += observed_mode() != h.mode;
  (void)fesetenv(FE_DFL_ENV);

  ck_assert_msg(done, "%s", error.message);
  ck_assert(restored);
  ck_assert_int_eq(changed_threads, 0);
  ck_assert_int_gt(h.calls, 0);
  ck_assert_int_eq(h.calls_in_another_mode, 0);
  ovs_run_destroy(run);
  ovs_twave_destroy(wave);
  ovs_setup_destroy(plane);
  ovs_setup_destroy(front);
  return found;
}

/* Each test is a process of its own, so the second run is the one that starts OpenMP's threads. */
START_TEST(the_hosts_mode_holds_in_its_functions_and_changes_no_bit) {
  const answers plain = solve_in(PLAIN, 1), found = solve_in((host_mode)_i, 2);
  ck_assert_mem_eq(&found, &plain, sizeof found);
  ck_assert_double_gt(found.growth, 0);
}

#ifdef _OPENMP
/* The count is OpenMP's, as OMP_NUM_THREADS sets it, or the setup's. A host with a mode of its own
 * has all its threads started, however small the mesh. */
START_TEST(an_absurd_number_of_threads_is_capped) {
  enum { ABSURD = 1000000 };
  ovs_setup *setup = SETUP("cylinder", "mesh.points=17", "domain.end=1e-3");
  if (_i == 0)
    omp_set_num_threads(ABSURD);
  else
    ovs_setup_threads(setup, ABSURD);
  enter(ROUNDS_UP);
  ovs_run_destroy(finished(setup));
  ovs_setup_destroy(setup);
}
#endif

/* The address sanitizer needs more address space than any such limit leaves. */
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__clang__)
#define HAS_ADDRESS_LIMIT
/* Takes all the memory that the process may have but for `spare` blocks, as a list of blocks. */
static void **hoard(int spare) {
  void **list = NULL;
  for (void **block; (block = malloc(1 << 12)); list = block)
    *block = list;
  for (; spare > 0 && list; spare--) {
    void **next = *list;
    free(list);
    list = next;
  }
  return list;
}

START_TEST(a_lack_of_memory_is_a_failure_and_no_abort) {
  ovs_setup *setup = SETUP("example2", "mesh.points=51");
  struct rlimit limit;
  ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
  ck_assert_int_eq(setrlimit(RLIMIT_AS, &(struct rlimit){1, limit.rlim_max}), 0);
  void **blocks = hoard(_i);
  ovs_run *run = NULL;
  const ovs_status status = ovs_run_create(setup, &run, &error);
  (void)setrlimit(RLIMIT_AS, &limit);
  for (void **next; blocks; blocks = next) {
    next = *blocks;
    free(blocks);
  }
  ck_assert_int_eq(status, OVS_FAILED);
  assert_contains(error.message, "out of memory");
  ovs_run_destroy(finished(setup));
  ovs_setup_destroy(setup);
}
#endif

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, the_hosts_mode_holds_in_its_functions_and_changes_no_bit, 0, MODES);
#ifdef _OPENMP
  tcase_add_loop_test(tests, an_absurd_number_of_threads_is_capped, 0, 2);
#endif
#ifdef HAS_ADDRESS_LIMIT
  tcase_add_loop_test(tests, a_lack_of_memory_is_a_failure_and_no_abort, 0, 8);
#endif
}
