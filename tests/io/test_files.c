/* Atomic files, CSV and JSON. */
#include <math.h>

#include "io/csv.h"
#include "io/json.h"
#include "tests/support/program.h"

START_TEST(a_file_changes_only_at_its_commit) {
  ovs_error error;
  assert_ok(ovs_folder_prepare("a/b/", 0, &error));
  assert_ok(ovs_file_write("a/b/file", "old", &error));
  ovs_file kept, dropped;
  assert_ok(ovs_file_open(&kept, "a/b/file", &error));
  assert_ok(ovs_file_open(&dropped, "a/b/file", &error));
  (void)fputs("new", kept.stream);
  (void)fputs("never", dropped.stream);
  (void)fflush(NULL);
  ck_assert_str_eq(read_file("a/b/file"), "old");
  assert_ok(ovs_file_commit(&kept, &error));
  ovs_file_discard(&dropped);
  ck_assert_str_eq(read_file("a/b/file"), "new");
  ck_assert_str_eq(command("ls", "-A", "a/b").out, "file\n");
}

START_TEST(csv_keeps_every_bit_and_text_as_text) {
  ovs_error error;
  ovs_csv csv;
  assert_ok(ovs_csv_open(&csv, "table.csv", &error));
  const char *const texts[] = {"=1+1", "-2.5", "-u^2", "a,\"b\"", ""};
  for (size_t k = 0; k < OVS_COUNT(texts); k++)
    ovs_csv_text(&csv, texts[k]);
  ovs_csv_probe_heading(&csv, "max", (const char *[]){"min", "max"}, 2);
  ovs_csv_end_row(&csv);
  ovs_csv_number(&csv, NAN);
  ovs_csv_number(&csv, 0.1);
  ovs_csv_end_row(&csv);
  assert_ok(ovs_csv_close(&csv, &error));
  ck_assert_str_eq(read_file("table.csv"),
                   "'=1+1,-2.5,'-u^2,\"a,\"\"b\"\"\",,probe max\n,0.10000000000000001\n");
}

START_TEST(json_has_null_for_nan_and_a_stamp_that_is_checked) {
  ovs_error error;
  json_t *written = json_object(), *read = NULL;
  ovs_json_stamp(written, "trial", 2, 1);
  ovs_json_set_number(written, "none", INFINITY);
  ovs_json_set_number(written, "third", 1. / 3);
  assert_ok(ovs_json_write("file.json", written, &error));
  ck_assert_int_eq(ovs_json_read("file.json", "other", 2, &read, &error), OVS_BAD_INPUT);
  ck_assert_int_eq(ovs_json_read("file.json", "trial", 1, &read, &error), OVS_BAD_INPUT);
  assert_contains(error.message, "format version 2");
  assert_ok(ovs_json_read("file.json", "trial", 2, &read, &error));
  ck_assert(json_is_null(value_at(read, "none")));
  ck_assert_double_eq(number_at(read, "third"), 1. / 3);
  json_decref(written);
  json_decref(read);
  write_file("file.json", "\xEF\xBB\xBF{\"format\": \"trial\", \"format_version\": 1}");
  assert_ok(ovs_json_read("file.json", "trial", 2, &read, &error));
  json_decref(read);
}

void add_tests(TCase *tests) {
  tcase_add_test(tests, a_file_changes_only_at_its_commit);
  tcase_add_test(tests, csv_keeps_every_bit_and_text_as_text);
  tcase_add_test(tests, json_has_null_for_nan_and_a_stamp_that_is_checked);
}
