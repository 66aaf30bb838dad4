#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/program.h"

#define reproduce(...) overshoot("reproduce", "--out", ".", __VA_ARGS__)

START_TEST(an_item_comes_with_page_figure_and_verdicts) {
  const outcome ran = reproduce("fig1", "Fig01", "--json");
  assert_status(ran, 0);
  ck_assert(
      json_equal(value_at(ran.json, "claims"), value_at(read_json("results.json"), "claims")));
  ck_assert_double_eq(number_at(ran.json, "claims.0.paper"), 0.0843);
  ck_assert_double_eq_tol(number_at(ran.json, "claims.0.ours"), 0.0842636, 1e-7);
  ck_assert_str_eq(text_at(ran.json, "claims.0.verdict"), "reproduced");
  ck_assert_int_gt(file_size("fig01.png"), 0);
  ck_assert_int_gt(file_size("fig01.pdf"), 0);
  assert_contains(read_file("report.md"), "| 0.0843 | 0.08426 |");
  assert_contains(read_file("index.html"), "fig01.png");
  ck_assert_ptr_null(strstr(read_file("index.html"), "http"));
  ck_assert_ptr_null(strstr(read_file("index.html"), "(quick)"));
}
END_TEST

START_TEST(a_quick_item_is_marked_and_the_others_stay) {
  assert_status(reproduce("table3"), 0);
  assert_contains(reproduce("fig1", "--quick").out, "reproduced (quick)");
  const json_t *results = read_json("results.json");
  ck_assert(json_is_true(value_at(results, "claims.0.quick")));
  ck_assert_str_eq(text_at(results, "claims.3.item"), "table3");
  ck_assert(json_is_false(value_at(results, "claims.3.quick")));
  assert_contains(read_file("fig01.gp"), "stamp = \"QUICK");
  assert_contains(read_file("index.html"), "Quick run of fig1.");
  assert_contains(read_file("report.md"), "reproduced (quick)");
}
END_TEST

START_TEST(runs_are_kept_unless_damaged_or_of_another_build) {
  const json_t *first = value_at(reproduce("fig10", "--json").json, "claims");
  glob_t kept;
  ck_assert_int_eq(glob("runs/*.run", 0, NULL, &kept), 0);
  ck_assert_int_eq(truncate(kept.gl_pathv[0], 5000), 0);
  FILE *file = fopen(kept.gl_pathv[1], "r+b");
  ck_assert(file && !fseek(file, -100, SEEK_END) && fputs("damage", file) >= 0 && !fclose(file));
  globfree(&kept);
  const char *foreign = "runs/0123456789abcdef-0123456789abcdef.run";
  write_file(foreign, "");
  write_file("runs/mine.run", "");

  assert_contains(reproduce("fig10").out, "2 runs to do, 2 kept");
  ck_assert(json_equal(first, value_at(read_json("results.json"), "claims")));
  ck_assert_int_eq(file_size(foreign), -1);
  ck_assert_int_eq(file_size("runs/mine.run"), 0);
  assert_contains(reproduce("fig10", "--fresh").out, "4 runs to do, 0 kept");
}
END_TEST

START_TEST(without_gnuplot_the_report_is_still_written) {
  ck_assert_int_eq(setenv("PATH", ".", 1), 0);
  const outcome ran = reproduce("fig1");
  assert_status(ran, 1);
  assert_contains(ran.err, "gnuplot-nox");
  assert_contains(read_file("index.html"), "gnuplot-nox");
  ck_assert_int_gt(file_size("fig01_wave.dat"), 0);
}
END_TEST

START_TEST(a_report_of_version_1_is_taken_over_as_text) {
  write_file("results.json", read_file(OVS_SOURCE_DIR "/tests/samples/reproduce-1.json"));
  assert_status(reproduce("table4"), 0);
  assert_contains(read_file("index.html"), "The runs use the table&#39;s sand");
  write_file("results.json", "{\"format\": \"reproduce\", \"format_version\": 1, \"items\": "
                             "[{\"item\": \"fig1\", \"caption\": \"<script>|\", \"runs\": 3}]}");
  assert_status(reproduce("table4"), 0);
  assert_contains(read_file("index.html"), "&#60;script&#62;|");
  assert_contains(read_file("report.md"), "\\<script>\\|");
}
END_TEST

START_TEST(sections_of_an_earlier_version_are_marked_until_renewed) {
  write_file("results.json", read_file(OVS_SOURCE_DIR "/tests/samples/reproduce-1.json"));
  for (int again = 0; again < 2; again++) {
    assert_status(reproduce("table4"), 0);
    ck_assert_int_eq(count_of(read_file("report.md"), "an earlier version"), 1);
    assert_contains(read_file("index.html"), "overshoot reproduce table3 renews them");
  }
  assert_status(reproduce("table3"), 0);
  ck_assert_int_eq(count_of(read_file("index.html"), "an earlier version"), 0);
}
END_TEST

START_TEST(bad_requests_are_refused_before_any_work) {
  assert_refused(reproduce("fig1", "fig14"), "fig14 is not an item");
  const char *newer = "{\"format\": \"reproduce\", \"format_version\": 2}";
  write_file("results.json", newer);
  assert_refused(reproduce("fig1"), "version");
  ck_assert_str_eq(read_file("results.json"), newer);
  ck_assert_int_eq(file_size("fig01.gp"), -1);
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, an_item_comes_with_page_figure_and_verdicts);
  tcase_add_test(tests, a_quick_item_is_marked_and_the_others_stay);
  tcase_add_test(tests, runs_are_kept_unless_damaged_or_of_another_build);
  tcase_add_test(tests, without_gnuplot_the_report_is_still_written);
  tcase_add_test(tests, a_report_of_version_1_is_taken_over_as_text);
  tcase_add_test(tests, sections_of_an_earlier_version_are_marked_until_renewed);
  tcase_add_test(tests, bad_requests_are_refused_before_any_work);
}
