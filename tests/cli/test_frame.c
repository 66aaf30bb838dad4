/* What all commands share: options, help, exit statuses and the JSON envelope. */
#include "tests/support/cases.h"
#include "tests/support/program.h"

START_TEST(every_listed_command_has_help) {
  const outcome help = overshoot("--help");
  assert_status(help, 0);
  int commands = 0;
  char name[32];
  for (const char *line = strchr(strstr(help.out, "Commands:"), '\n'); line[1] == ' ';
       line = strchr(line + 1, '\n'))
    if (line[3] != ' ' && sscanf(line, "%31s", name) == 1) {
      const outcome own = overshoot(name, "--help");
      assert_status(own, 0);
      assert_contains(own.out, name);
      assert_contains(own.out, "--json");
      commands++;
    }
  ck_assert_int_ge(commands, 4);
}

START_TEST(version_names_the_build) {
  assert_contains(overshoot("--version").out, "overshoot ");
  const json_t *build = value_at(overshoot("--version", "--json").json, "provenance");
  const char *const facts[] = {"version", "commit", "compiler", "flags", "cpu"};
  for (size_t k = 0; k < OVS_COUNT(facts); k++)
    ck_assert_str_ne(text_at(build, facts[k]), "");
  ck_assert_double_ge(number_at(build, "threads"), 1);
}

static const struct {
  const char *words[5], *cause;
} mistakes[] = {
    {{"rnu"}, "did you mean run?"},
    {{"run"}, "an argument is missing"},
    {{"run", "example1", "example2"}, "example2 is one argument too many"},
    {{"run", "example1", "--restrat", "x"}, "did you mean --restart?"},
    {{"run", "example1", "--out"}, "--out needs a value"},
    {{"run", "example1", "--out", "--quiet"}, "--out needs a value"},
    {{"run", "example1", "--out=a", "--out=b"}, "given twice"},
    {{"run", "example1", "--quiet=no"}, "takes no value"},
    {{"run", "example1", "--threads", "0"}, "from 1 to"},
    {{"run", "example1", "--threads", "2x"}, "whole number"},
    {{"run", "no-such-case"}, "no-such-case"},
    {{"run", "caf\xe9.ini"}, "caf"},
};

START_TEST(a_mistake_is_named_and_is_still_one_json_object) {
  const char *const *words = mistakes[_i].words;
  const outcome ran = overshoot("--json", words[0], words[1], words[2], words[3]);
  assert_refused(ran, mistakes[_i].cause);
  assert_contains(text_at(ran.json, "error"), mistakes[_i].cause);
  ck_assert(json_is_false(value_at(ran.json, "ok")));
}

START_TEST(no_command_is_bad_input) {
  assert_refused(command(OVS_PROGRAM), "Usage:");
}

START_TEST(without_out_nothing_is_written_and_quiet_prints_nothing) {
  write_file("sine.ini", SINE_CASE "[output]\nevery = 0.5\n");
  const outcome ran = overshoot("run", "--quiet", "--threads=1", "--", "sine.ini");
  assert_status(ran, 0);
  ck_assert_str_eq(ran.out, "");
  ck_assert_str_eq(ran.err, "");
  ck_assert_str_eq(command("ls", "-A").out, "sine.ini\n");
}

START_TEST(output_that_cannot_be_printed_is_a_failure) {
  const outcome ran = command("sh", "-c", "\"$0\" --version >/dev/full", OVS_PROGRAM);
  assert_status(ran, 1);
  assert_contains(ran.err, "standard output");
}

void add_tests(TCase *tests) {
  tcase_add_test(tests, every_listed_command_has_help);
  tcase_add_test(tests, version_names_the_build);
  tcase_add_loop_test(tests, a_mistake_is_named_and_is_still_one_json_object, 0,
                      OVS_COUNT(mistakes));
  tcase_add_test(tests, no_command_is_bad_input);
  tcase_add_test(tests, without_out_nothing_is_written_and_quiet_prints_nothing);
  tcase_add_test(tests, output_that_cannot_be_printed_is_a_failure);
}
