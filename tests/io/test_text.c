#include <math.h>
#include <stdlib.h>

#include "io/text.h"
#include "tests/support/program.h"

static ovs_error error;

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
  const char *bytes;
  size_t size;
  const char *text;
} encodings[] = {
    {BYTES(""), ""},
    {BYTES("\xEF\xBB\xBFx\r\ny\rz\n\x1A"), "x\ny\nz\n"},
    {BYTES("\xFF\xFEx\0\r\0\n\0\x12\x22"), "x\n-"},
    {BYTES("\xFE\xFF\0x\xD8\x3D\xDC\xA7"), "x\U0001F4A7"},
    {BYTES("x\0y\0"), "xy"},
    {BYTES("\xFF\xFE\x3D\xD8x\0"), "\uFFFDx"},
    {BYTES("5\u00A0\u00B5m\u200B \u22121"), "5 \u00B5m -1"},
    {BYTES("5\xA0\xB5m \x96x caf\xE9"), "5 \u00B5m -x caf\u00E9"},
};

START_TEST(decodes) {
  char *text = NULL;
  assert_ok(ovs_text_decode("file", encodings[_i].bytes, encodings[_i].size, &text, &error));
  ck_assert_str_eq(text, encodings[_i].text);
  free(text);
}

START_TEST(refuses_binary_data_folders_and_endless_input) {
  char *text = NULL;
  ck_assert_int_eq(ovs_text_decode("a.zip", BYTES("\nPK\3\4"), &text, &error), OVS_BAD_INPUT);
  assert_contains(error.message, "a.zip:2: this is not plain text");
  ck_assert_int_eq(ovs_text_read(".", 100, &text, &error), OVS_BAD_INPUT);
  assert_contains(error.message, "directory");
  ck_assert_int_eq(ovs_text_read("/dev/zero", 1 << 20, &text, &error), OVS_BAD_INPUT);
  assert_contains(error.message, "limit of 1 MiB");
}

START_TEST(reads_numbers_strictly) {
  double value = 0;
  ck_assert(ovs_number_parse(" -1.5D-3\t", &value) && value == -1.5e-3);
  ck_assert(ovs_number_parse("+.5", &value) && value == 0.5);
  const char *others[] = {"", ".", "-", "1e", "1,5", "nan", "inf", "0x10", "1e999", "1 2", "1.2.3"};
  for (size_t i = 0; i < OVS_COUNT(others); i++)
    ck_assert_msg(!ovs_number_parse(others[i], &value), "%s passed", others[i]);
}

START_TEST(writes_numbers_that_read_back) {
  const double numbers[] = {0.1 + 0.2, M_PI, -1e-300, 5e-324, 1.7976931348623157e308};
  for (size_t i = 0; i < OVS_COUNT(numbers); i++) {
    double value = 0;
    ck_assert(ovs_number_parse(ovs_number_text(numbers[i]).text, &value) && value == numbers[i]);
  }
  const ovs_number tenth = ovs_number_text(0.1);
  ck_assert_str_eq(tenth.text, "0.1");
}

static const char *meant_by(const char *typed) {
  const char *names[] = {"sigma", "kappa", "relaxation", "points"};
  ovs_nearest nearest = {.typed = typed};
  for (size_t i = 0; i < OVS_COUNT(names); i++)
    ovs_nearest_offer(&nearest, names[i]);
  return nearest.best;
}

START_TEST(finds_the_name_that_was_meant) {
  ck_assert_pstr_eq(meant_by("Kapa"), "kappa");
  ck_assert_pstr_eq(meant_by("simga"), "sigma");
  ck_assert_pstr_eq(meant_by("relax"), "relaxation");
  ck_assert_pstr_eq(meant_by("colour"), NULL);
}

void add_tests(TCase *tests) {
  tcase_add_loop_test(tests, decodes, 0, OVS_COUNT(encodings));
  tcase_add_test(tests, refuses_binary_data_folders_and_endless_input);
  tcase_add_test(tests, reads_numbers_strictly);
  tcase_add_test(tests, writes_numbers_that_read_back);
  tcase_add_test(tests, finds_the_name_that_was_meant);
}
