#include <math.h>
#include <stdio.h>

#include "io/profile.h"
#include "tests/support/program.h"

static ovs_error error;

static ovs_problem column(void) {
  ovs_problem problem = ovs_problem_default();
  problem.model = (ovs_model){OVS_VAN_GENUCHTEN, .van_genuchten = {1e-5, 0, 0.5, 2, 2}};
  problem.upper[OVS_Z] = 1;
  problem.end = 7200;
  return problem;
}

static ovs_status read_text(const char *text, const char *columns, ovs_profile *profile) {
  const ovs_problem problem = column();
  write_file("in.txt", text);
  return ovs_profile_read("in.txt", &problem, columns, profile, &error);
}

/* Each holds u = 0.5, 0.25, 0.125, 0 at z = 0, 0.25, 0.5, 1. */
static const char *const spellings[] = {
    "0 0.5\n0.25 0.25\n0.5 0.125\n1 0",
    "z,u\r\n0,0.5\r\n0.25,0.25\r\n0.5,0.125\r\n1,0\r\n,\r\n",
    "\xef\xbb\xbfsep=;\nRun 3;\nz;u\n0;0,5\n0,25;0,25\n0,5;0,125\n1;0\n",
    "0\t0,5\n0,25\t0,25\n\n0,5\t0,125\n1\t0\n",
    "\"z\",\"u\"\n\"0\",\"0,5\"\n\"0,25\",\"0,25\"\n\"0,5\",\"0,125\"\n\"1\",\"0\"\n",
    "# u z\n5.0e-01 0.0e+00\n2.5e-01 2.5e-01 # here\n1.25e-01 5.0e-01\n0.0e+00 1.0e+00\n",
    "  4\n 0.0D+00 0.5D+00\n 0.25D0 2.5d-1\n .5 0.125\n 1. 0.1-320\n CPU time = 3.2\n",
    "0.000E+000.500E+00\n0.250E+000.250E+00\n0.500E+000.125E+00\n0.100E+01-.000E+00\n",
    "0.00 0.500\n0.25 0.250\n0.50 0.125\n1.00-0.000\n",
    "0,1\n0.0,0.5\n0.25,0.25\n0.5,0.125\n1.0,0.0\n",
    ",0,1\n0,0.0,0.5\n1,0.25,0.25\n2,0.5,0.125\n3,1.0,0.0\n",
    "array([[0.  , 0.5],\n       [0.25, 0.25],\n       [0.5 , 0.125],\n       [1.  , 0. ]])\n",
    "# u(x, T) x\n0.5 0\n0.25 0.25\n0.125 0.5\n0 1\n",
    "\"u\",\"Points:0\",\"Points:1\",\"Points:2\"\n.5,0,0,0\n.25,.25,0,0\n.125,.5,0,0\n0,1,0,0\n",
    ",z,u\n0,0,0.5\n1,0.25,0.25\n2,0.5,0.125\n3,1,0\n",
    "x,y\n0,0.5\n0.25,0.25\n0.5,0.125\n1,0\n",
    ",x,y\n0,0,0.5\n1,0.25,0.25\n2,0.5,0.125\n3,1,0\n",
    "z u\n1 0 0.5\n2 0.25 0.25\n3 0.5 0.125\n4 1 0\n",
    "1 0 0.5\n2 0.25 0.25\n3 0.5 0.125\n4 1 0\n",
    "[[0.    0.5  ]\n [0.25  0.25 ]\n [0.5   0.125]\n [1.    0.   ]]\n",
    "% x, Sw\n0, 0.5,\n0.25, 0.25,\n0.5, 0.125,\n1, 0,\n",
    "z (cm)  u (%)\n0 50\n25 25\n50 12.5\n100 0\n",
    "depth_cm,water content\n100,0.25\n75,0.125\n50,0.0625\n0,0\n",
    "z [m]\twater saturation\tflux\n0\t0.5\t\n0.25\t0.25\t1\n0.5\t0.125\t\n1\t0\t1\n",
    "run\tz\tu\tnote\nA 1\t0\t.5\tat the wall\nA\t.25\t.25\t\nB\t.5\t.125\t3\nB\t1\t0\tdry\n",
    "z,head,theta,u\n0,9,9,0.5\n0.25,9,9,0.25\n0.5,9,9,0.125\n1,9,9,0\n",
    "t (h),z,u\n1,0,9\n1,1,9\n2,0,0.5\n2,0.25,0.25\n2,0.5,0.125\n2,1,0\n3,0,9\n",
    "# t = 0\n0 9\n1 9\n0.5 9\n\n# t = 5\n0 0.5\n0.25 0.25\n0.5 0.125\n1 0\n",
    (" ******* Column\n Date: 1.2.2020 Time: 9: 5:27\n Units: L = cm , T = hours , M = mmol\n"
     " Time: 2.0000\n\n Node Depth Head Moisture K\n [L] [L] [-] [L/T]\n\n"
     " 1 -100.0 -9 0.25 0.1E-02\n 2 -75.0 -9 0.125 0.1E-02\n 3 -50.0 -9 0.0625 0.1E-02\n"
     " 4 0.0 -9 0 0.1E-02\nend\n Time: 3.0000\n\n Node Depth Head Moisture K\n 1 0 9 9 9\nend\n")};

START_TEST(every_spelling_gives_the_same_points) {
  static const double z[] = {0, 0.25, 0.5, 1}, u[] = {0.5, 0.25, 0.125, 0};
  ovs_profile profile;
  assert_ok(read_text(spellings[_i], NULL, &profile));
  ck_assert_uint_eq(profile.count, 4);
  for (size_t i = 0; i < 4; i++) {
    ck_assert_double_eq_tol(profile.samples[i].at.z, z[i], 1e-15);
    ck_assert_double_eq_tol(profile.samples[i].at.u, u[i], 1e-15);
  }
  ovs_profile_free(&profile);
}
END_TEST

START_TEST(a_gap_is_a_value_that_is_not_finite) {
  static const char *const gaps[] = {"",     "NaN",  "-nan(ind)", "-Infinity",
                                     "#N/A", "****", "1.#QNAN",   "1e999"};
  char text[100];
  snprintf(text, sizeof text, "z,u\n0,%s\n1,2\n2,%s\n", gaps[_i], gaps[_i]);
  ovs_profile profile;
  assert_ok(read_text(text, NULL, &profile));
  ck_assert_uint_eq(profile.count, 3);
  ck_assert(!isfinite(profile.samples[0].at.u) && !isfinite(profile.samples[2].at.u));
  ck_assert_uint_eq(profile.samples[2].line, 4);
  ovs_profile_free(&profile);
}
END_TEST

START_TEST(reads_heads_chosen_columns_and_variables_in_rows) {
  ovs_profile profile;
  assert_ok(read_text("z,u,h (cm)\n0,9,-50\n1,9,-50\n", "1, H", &profile));
  ck_assert_double_eq_tol(profile.samples[1].at.u, sqrt(0.5), 1e-14);
  ovs_profile_free(&profile);
  assert_ok(read_text("0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15\n7 7 7 7 7 7 7 7 7 7 7 7 7 7 7 8\n",
                      NULL, &profile));
  ck_assert(profile.count == 16 && profile.samples[15].at.z == 15 && profile.samples[15].at.u == 8);
  ovs_profile_free(&profile);
}
END_TEST

START_TEST(a_surface_headed_x_y_z_has_its_value_last) {
  ovs_problem problem = column();
  problem.dimensions = 2;
  write_file("in.txt", "x,y,z\n0,0,0.5\n0.25,0.75,0.125\n");
  ovs_profile profile;
  assert_ok(ovs_profile_read("in.txt", &problem, NULL, &profile, &error));
  const ovs_point last = profile.samples[1].at;
  ck_assert(last.x == 0.25 && last.z == 0.75 && last.u == 0.125);
  ovs_profile_free(&profile);
}
END_TEST

static const struct {
  const char *text, *columns, *cause;
} refusals[] = {{"", NULL, "no line holds numbers"},
                {"0.5\n0.6\n", NULL, "too few columns"},
                {"0 1 2\n0.5 1 2\n", NULL, "--columns 1,2"},
                {"x,z,u\n0,0,1\n1,1,1\n", NULL, "two coordinates"},
                {"x,y,c\n0,0,1\n1,1,1\n", NULL, "two coordinates"},
                {"0,1\n1,1\n2,1\n3,1.2.3\n4,1\n", NULL, "in.txt:4: \"1.2.3\" is not a number"},
                {"0 1\n(1.5) 1\n2 1\n", NULL, "\"(1.5)\" is not a number"},
                {"0 1\n1 1\n2 1\n3\n", NULL, "in.txt:4: the rows above have 2 columns"},
                {"z,u(0),u(T)\n0,0,1\n1,1,1\n", NULL, "2 and 3 both hold u"},
                {"0,2\n1,1\n2,1\n2,5,0,5\n", NULL, "decimal mark"},
                {"z,u\n0,1\n", "z,v", "\"v\""},
                {"z,u\n0,1\n", "1", "columns of z and u"},
                {"z,u\n0,1\n", "1,z", "twice"}};

START_TEST(what_is_unclear_is_refused_with_its_cause) {
  ovs_profile profile;
  ck_assert_int_eq(read_text(refusals[_i].text, refusals[_i].columns, &profile), OVS_BAD_INPUT);
  assert_contains(error.message, refusals[_i].cause);
  ovs_profile_free(&profile);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, every_spelling_gives_the_same_points, 0, OVS_COUNT(spellings));
  tcase_add_loop_test(tests, a_gap_is_a_value_that_is_not_finite, 0, 8);
  tcase_add_test(tests, reads_heads_chosen_columns_and_variables_in_rows);
  tcase_add_test(tests, a_surface_headed_x_y_z_has_its_value_last);
  tcase_add_loop_test(tests, what_is_unclear_is_refused_with_its_cause, 0, OVS_COUNT(refusals));
}
