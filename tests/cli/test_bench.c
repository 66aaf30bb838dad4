/* bench and compare as a user runs them. Nothing here depends on how long anything takes. */
#include "tests/support/program.h"

static const char *const sample = OVS_SOURCE_DIR "/tests/cli/samples/bench-v1.json";

/* The sample with steady times of `seconds` in every row. */
static json_t *steady(const char *name, double seconds) {
  json_t *file = read_json(sample), *rows = value_at(file, "measurements");
  json_object_set_new(file, "name", json_string(name));
  for (size_t k = 0; k < json_array_size(rows); k++) {
    json_object_set_new(json_array_get(rows, k), "samples",
                        json_pack("[fff]", seconds, 1.01 * seconds, 0.99 * seconds));
    json_object_set_new(json_array_get(rows, k), "busy", json_real(1));
  }
  return file;
}

static const char *saved(const json_t *file, const char *path) {
  ck_assert_int_eq(json_dump_file(file, path, 0), 0);
  return path;
}

START_TEST(bench_writes_a_checked_file_that_compare_reads) {
  const outcome ran = overshoot("bench", "kernels", "growth", "--quick", "--repeats", "2", "--name",
                                "mine", "--json");
  assert_status(ran, 0);
  const json_t *file = read_json("timings/mine.json");
  ck_assert_double_eq(number_at(file, "format_version"), 1);
  ck_assert_str_eq(text_at(file, "measurements.0.section"), "growth");
  ck_assert_uint_eq(json_array_size(value_at(file, "measurements.0.samples")), 2);
  ck_assert_double_lt(number_at(file, "measurements.0.error"), 1e-10);
  ck_assert_msg(!strchr(text_at(file, "provenance.flags"), '/'), "a path among the flags");
  const outcome compared = overshoot("compare", "timings/mine.json");
  assert_status(compared, 0);
  assert_contains(compared.out, "share of triad");
}
END_TEST

START_TEST(bench_refuses_bad_words_before_any_work) {
  assert_refused(overshoot("bench", "table2", "table3"), "table3 is not a section");
  assert_refused(overshoot("bench", "--name", "my laptop"), "--name");
  assert_refused(overshoot("bench", "--repeats", "0"), "--repeats");
}
END_TEST

START_TEST(version_1_is_read_and_set_beside_the_paper) {
  const outcome ran = overshoot("compare", sample, "--json");
  assert_status(ran, 0);
  ck_assert_str_eq(text_at(ran.json, "measurements.2.name"), "uniform 4001");
  ck_assert_double_eq(number_at(ran.json, "measurements.2.paper"), 164.25);
  ck_assert_double_eq(number_at(ran.json, "measurements.2.values.0.median"),
                      number_at(read_json(sample), "measurements.2.median"));
}
END_TEST

START_TEST(compare_tells_a_slower_build_from_noise) {
  json_t *slow = steady("slow", 4);
  json_object_set_new(value_at(slow, "provenance"), "flags", json_string("-O0"));
  const outcome ran =
      overshoot("compare", saved(steady("a", 1), "a.json"), saved(steady("a", 1.05), "b.json"),
                saved(slow, "slow.json"), "--out", "out");
  assert_status(ran, 0);
  assert_contains(ran.out, "a (2) against a: no difference beyond noise in 7 times");
  assert_contains(ran.out, "slow against a: slower in 7 and faster in 0 of 7 times; 4.00x as long");
  assert_contains(ran.err, "a and slow have different flags");
  ck_assert_ptr_null(strstr(ran.err, "a (2) have different"));
  assert_contains(read_file("out/compare.md"), "| 164.25 s | 1.00 s | 1.05 s | 1.05x, same");
  ck_assert_int_gt(file_size("out/compare.png"), 10000);
}
END_TEST

START_TEST(compare_warns_of_other_work_and_leaves_wrong_answers_out) {
  json_t *odd = steady("odd `x` <b> | '", 2);
  json_object_set_new(value_at(odd, "measurements.0"), "ok", json_false());
  json_object_set_new(value_at(odd, "measurements.1"), "steps", json_integer(7));
  json_object_set_new(value_at(odd, "measurements.2"), "name", json_string("a \"new\" `row`"));
  const outcome ran = overshoot("compare", saved(steady("a", 1), "a.json"), saved(odd, "odd.json"),
                                "--json", "--out", "out");
  assert_status(ran, 0);
  ck_assert_double_eq(number_at(ran.json, "machines.1.compared"), 5);
  ck_assert_str_eq(text_at(ran.json, "measurements.0.values.1.verdict"), "not compared");
  ck_assert_str_eq(text_at(ran.json, "measurements.7.name"), "a \"new\" `row`");
  assert_contains(ran.err, "1 of 7 measurements failed their check");
  assert_contains(ran.err, "different sizes or steps in 1 of");
}
END_TEST

START_TEST(every_text_of_a_timing_file_stays_text_in_markdown) {
  const char *const markup = "<img src=x>[a](b)`\n# &lt; 5%s";
  json_t *odd = steady(markup, 2);
  static const char *const facts[] = {"cpu", "compiler", "commit", "flags"};
  for (size_t k = 0; k < OVS_COUNT(facts); k++)
    json_object_set_new(value_at(odd, "provenance"), facts[k], json_string(markup));
  json_object_set_new(value_at(odd, "measurements.2"), "name", json_string(markup));
  json_object_set_new(value_at(odd, "measurements.2"), "section", json_string("<b>"));
  const outcome ran =
      overshoot("compare", saved(steady("a", 1), "a.json"), saved(odd, "odd.json"), "--out", "out");
  assert_status(ran, 0);
  const char *page = read_file("out/compare.md");
  assert_contains(page, "| &lt;img src=x>\\[a\\](b)\\` # &amp;lt; 5%s |");
  ck_assert(!strchr(page, '<') && !strstr(page, "[a]") && !strstr(page, "\n# "));
  ck_assert_int_gt(file_size("out/compare.png"), 10000);
}
END_TEST

START_TEST(without_gnuplot_compare_writes_its_tables_and_warns) {
  const outcome ran = command("env", "PATH=.", OVS_PROGRAM, "compare", sample, "--out", "out");
  assert_status(ran, 0);
  assert_contains(ran.err, "gnuplot-nox");
  assert_contains(read_file("out/compare.md"), "164.25 s");
}
END_TEST

START_TEST(compare_refuses_newer_foreign_and_damaged_files) {
  json_t *file = steady("a", 1);
  json_array_append_new(value_at(file, "measurements.3.samples"), json_string("fast"));
  assert_refused(overshoot("compare", saved(file, "a.json")), "measurement 4 has a sample");
  json_object_set_new(file, "format_version", json_integer(2));
  assert_refused(overshoot("compare", saved(file, "a.json")), "format version 2");
  json_object_set_new(file, "format", json_string("run"));
  assert_refused(overshoot("compare", saved(file, "a.json")), "not a bench file");
  assert_refused(overshoot("compare", sample, "none.json"), "none.json");
}
END_TEST

void add_tests(TCase *tests) {
  tcase_add_test(tests, bench_writes_a_checked_file_that_compare_reads);
  tcase_add_test(tests, bench_refuses_bad_words_before_any_work);
  tcase_add_test(tests, version_1_is_read_and_set_beside_the_paper);
  tcase_add_test(tests, compare_tells_a_slower_build_from_noise);
  tcase_add_test(tests, compare_warns_of_other_work_and_leaves_wrong_answers_out);
  tcase_add_test(tests, every_text_of_a_timing_file_stays_text_in_markdown);
  tcase_add_test(tests, without_gnuplot_compare_writes_its_tables_and_warns);
  tcase_add_test(tests, compare_refuses_newer_foreign_and_damaged_files);
}
