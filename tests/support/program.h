/* Runs the program as a user would. Each test starts in an empty folder of its own, removed
 * afterwards, so relative paths are scratch paths. What these functions return lives to the end of
 * the test; free nothing. */
#ifndef OVS_TESTS_PROGRAM_H
#define OVS_TESTS_PROGRAM_H

#include <jansson.h>
#include <stdbool.h>
#include <string.h>
#include <sys/types.h>

#include "tests/support/suite.h"

typedef struct {
  int status; /* the exit status, or 128 plus the signal that killed it */
  const char *out, *err;
  json_t *json; /* NULL unless standard output is exactly one JSON object */
} outcome;

/* overshoot("run", "example1", "--json") */
#define overshoot(...) command(OVS_PROGRAM, __VA_ARGS__)

/* Any program, found on the PATH and started without a shell; 127 if there is none. */
#define command(...) finish(start((const char *[]){__VA_ARGS__, NULL}))
pid_t start(const char *const *words);
outcome finish(pid_t process);

/* `path` is keys and indices joined by dots: "levels.2.order". A missing value fails the test. */
json_t *value_at(const json_t *json, const char *path);
double number_at(const json_t *json, const char *path);
const char *text_at(const json_t *json, const char *path);

void write_file(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t size);
const char *read_file(const char *path);
json_t *read_json(const char *path);
long file_size(const char *path); /* -1 if there is no such file */
void assert_same_file(const char *path, const char *other);
int count_of(const char *text, const char *part);

/* Returns once the file is there; fails if the process ends first. */
void wait_for_file(const char *path, pid_t process);

#define assert_contains(text, part)                                                                \
  ck_assert_msg(strstr((text), (part)), "no \"%s\" in: %.2000s", (part), (text))

#define assert_status(ran, expected)                                                               \
  ck_assert_msg((ran).status == (expected), "exit status %d: %.2000s", (ran).status, (ran).err)

/* Asserts that a command exits with 2 and a message that holds `cause`. */
#define assert_refused(ran, cause)                                                                 \
  do {                                                                                             \
    const outcome refused = (ran);                                                                 \
    assert_status(refused, 2);                                                                     \
    assert_contains(refused.err, (cause));                                                         \
  } while (0)

/* The fixtures that main.c puts around a suite and around each test. */
void create_scratch(void);
void remove_scratch(void);
void enter_scratch(void);

#endif
