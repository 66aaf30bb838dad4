#include "tests/support/program.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/files.h"

static ovs_path scratch;

/* Holds what tests borrow, so that the leak checker sees it in use. */
static json_t *kept;

static json_t *keep(json_t *value) {
  if (!kept)
    kept = json_array();
  json_array_append_new(kept, value);
  return value;
}

void create_scratch(void) {
  const char *parent = getenv("TMPDIR");
  scratch = ovs_path_in(parent ? parent : "/tmp", "overshoot-test-XXXXXX");
  ck_assert_ptr_nonnull(mkdtemp(scratch.text));
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
  (void)facts, (void)kind, (void)place;
  return remove(path);
}

void remove_scratch(void) {
  (void)nftw(scratch.text, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void enter_scratch(void) {
  ovs_path folder = ovs_path_in(scratch.text, "XXXXXX");
  ck_assert_ptr_nonnull(mkdtemp(folder.text));
  ck_assert_int_eq(chdir(folder.text), 0);
}

static ovs_path capture_path(pid_t process, int descriptor) {
  return ovs_path_in(scratch.text, "%d.%d", (int)process, descriptor);
}

pid_t start(const char *const *words) {
  const pid_t process = fork();
  ck_assert_msg(process >= 0, "cannot fork");
  if (process > 0)
    return process;
  for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
    dup2(creat(capture_path(getpid(), descriptor).text, 0600), descriptor);
  execvp(words[0], (char *const *)words);
  _exit(127);
}

outcome finish(pid_t process) {
  int state = 0;
  ck_assert_int_eq(waitpid(process, &state, 0), process);
  outcome ran = {.status = WIFEXITED(state) ? WEXITSTATUS(state) : 128 + WTERMSIG(state),
                 .out = read_file(capture_path(process, STDOUT_FILENO).text),
                 .err = read_file(capture_path(process, STDERR_FILENO).text)};
  json_t *json = keep(json_loads(ran.out, JSON_REJECT_DUPLICATES, NULL));
  ran.json = json_is_object(json) ? json : NULL;
  return ran;
}

json_t *value_at(const json_t *json, const char *path) {
  ck_assert_msg(json, "there is no JSON to find %s in", path);
  for (const char *key = path;;) {
    const size_t length = strcspn(key, ".");
    json_t *value = json_is_array(json) ? json_array_get(json, strtoul(key, NULL, 10))
                                        : json_object_getn(json, key, length);
    ck_assert_msg(value, "the JSON has no %s", path);
    if (key[length] == '\0')
      return value;
    json = value;
    key += length + 1;
  }
}

double number_at(const json_t *json, const char *path) {
  const json_t *value = value_at(json, path);
  ck_assert_msg(json_is_number(value), "%s is not a number", path);
  return json_number_value(value);
}

const char *text_at(const json_t *json, const char *path) {
  const json_t *value = value_at(json, path);
  ck_assert_msg(json_is_string(value), "%s is not text", path);
  return json_string_value(value);
}

void write_bytes(const char *path, const void *bytes, size_t size) {
  FILE *stream = fopen(path, "wb");
  ck_assert_msg(stream, "cannot write %s", path);
  ck_assert_uint_eq(fwrite(bytes, 1, size, stream), size);
  ck_assert_int_eq(fclose(stream), 0);
}

void write_file(const char *path, const char *text) {
  write_bytes(path, text, strlen(text));
}

long file_size(const char *path) {
  struct stat facts;
  return stat(path, &facts) == 0 ? (long)facts.st_size : -1;
}

const char *read_file(const char *path) {
  FILE *stream = fopen(path, "rb");
  ck_assert_msg(stream, "cannot read %s", path);
  const long length = file_size(path);
  const size_t size = length > 0 ? (size_t)length : 0;
  char *bytes = malloc(size + 1);
  ck_assert_ptr_nonnull(bytes);
  const json_t *text = keep(json_stringn_nocheck(bytes, fread(bytes, 1, size, stream)));
  free(bytes);
  (void)fclose(stream);
  return json_string_value(text);
}

json_t *read_json(const char *path) {
  json_error_t fault;
  json_t *json = keep(json_load_file(path, JSON_REJECT_DUPLICATES, &fault));
  ck_assert_msg(json, "%s: %s", path, fault.text);
  return json;
}

void assert_same_file(const char *path, const char *other) {
  const char *bytes = read_file(path);
  ck_assert_msg(file_size(path) == file_size(other) &&
                    memcmp(bytes, read_file(other), (size_t)file_size(path)) == 0,
                "%s and %s differ", path, other);
}

int count_of(const char *text, const char *part) {
  int count = 0;
  for (const char *at = text; (at = strstr(at, part)); at += strlen(part))
    count++;
  return count;
}

void wait_for_file(const char *path, pid_t process) {
  while (file_size(path) < 0) {
    ck_assert_msg(waitpid(process, NULL, WNOHANG) == 0, "the program ended without %s", path);
    usleep(2000);
  }
}
