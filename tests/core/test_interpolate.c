/* Values between the nodes of 2D meshes. */
#include <math.h>
#include <stdlib.h>

#include "core/solution.h"
#include "tests/support/suite.h"

enum { NX = 129, NZ = 97 };

static double smooth(double x, double z) {
  return sin(2 * M_PI * x) * cos(3 * z) + z;
}

/* Maps of the unit square. */
static ovs_point graded(double a, double b) {
  return (ovs_point){.x = expm1(4 * a) / expm1(4), .z = b + 0.15 * sin(2 * M_PI * b) * (1 - a / 2)};
}

static ovs_point bent_seam(double a, double b) {
  return (ovs_point){.x = a + 0.2 * sin(M_PI * b),
                     .z = b + 0.1 * sin(M_PI * b) * sin(2 * M_PI * a)};
}

/* Turns the middle by more than a right angle, so that rows run backwards there. */
static ovs_point twisted(double a, double b) {
  const double r = hypot(a - 0.5, b - 0.5), angle = r < 0.5 ? 2.5 * pow(1 - 4 * r * r, 6) : 0;
  return (ovs_point){.x = 0.5 + (a - 0.5) * cos(angle) - (b - 0.5) * sin(angle),
                     .z = 0.5 + (a - 0.5) * sin(angle) + (b - 0.5) * cos(angle)};
}

static ovs_point (*const maps[])(double, double) = {graded, bent_seam, twisted};

static ovs_solution sampled(ovs_point (*map)(double, double)) {
  ovs_solution s;
  ovs_error error;
  assert_ok(ovs_solution_create(&s, NX, NZ, &error));
  s.periodic[OVS_X] = map == bent_seam;
  for (int k = 0; k < NX * NZ; k++) {
    const div_t node = div(k, NX);
    const ovs_point at = map(node.rem / (NX - 1.0), node.quot / (NZ - 1.0));
    s.x[k] = at.x;
    s.z[k] = at.z;
    s.u[k] = smooth(at.x, at.z);
  }
  return s;
}

START_TEST(every_place_is_found_edges_included) {
  ovs_solution s = sampled(maps[_i]);
  for (int j = 0; j <= 30; j++)
    for (int i = 0; i <= 30; i++)
      ck_assert_double_eq_tol(ovs_solution_at(&s, i / 30.0, j / 30.0), smooth(i / 30.0, j / 30.0),
                              1e-5);
  for (int k = 0; k < NX * NZ; k += 37)
    ck_assert_double_eq_tol(ovs_solution_at(&s, s.x[k], s.z[k]), s.u[k], 1e-12);
  ck_assert_double_nan(ovs_solution_at(&s, 0.5, 1.001));
  ovs_solution_free(&s);
}

/* A far node is moved onto the place. A search that looked at every node would take it. */
START_TEST(a_look_up_does_not_visit_every_node) {
  ovs_solution s = sampled(graded);
  const int far = 5 * NX + 5;
  s.x[far] = 0.8;
  s.z[far] = 0.9;
  ck_assert_double_eq_tol(ovs_solution_at(&s, 0.8, 0.9), smooth(0.8, 0.9), 1e-5);
  ovs_solution_free(&s);
}

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, every_place_is_found_edges_included, 0, OVS_COUNT(maps));
  tcase_add_test(tests, a_look_up_does_not_visit_every_node);
}
