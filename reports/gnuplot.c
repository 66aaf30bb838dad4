#include "reports/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/files.h"

#ifndef __GLIBC__
extern char **environ;
#endif

/* gnuplot runs backticks and expands @ before it reads escapes, so these reach it as octal codes.
 * (Single quotes would not do: a text that starts with one is misread.) Version 5 reads up to four
 * digits of a code and version 6 three, so the string ends after each and the rest is joined on. */
void ovs_gnuplot_quote(FILE *out, const char *text, bool one_line) {
  fputc('"', out);
  for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
    if (*c < ' ' && one_line)
      fputc(' ', out);
    else if (*c < ' ' || strchr("\"'`@\\", *c))
      fprintf(out, "\\%03o\".\"", (unsigned)*c);
    else
      fputc(*c, out);
    if (one_line && strncmp((const char *)c, "\\U+", 3) == 0)
      fputs("\u2060", out); /* a joiner of no width, or version 6 draws \U+0041 as A */
  }
  fputc('"', out);
}

typedef struct {
  int start_error; /* an errno */
  bool succeeded;
  char said[4096];
} outcome;

/* Reads to the end, keeping the last part: that is where gnuplot gives its reason. */
static void listen_to(int descriptor, char *said, size_t size) {
  size_t used = 0;
  for (;;) {
    if (used == size - 1) {
      memmove(said, said + size / 2, used - size / 2);
      used -= size / 2;
    }
    const ssize_t got = read(descriptor, said + used, size - 1 - used);
    if (got > 0)
      used += (size_t)got;
    else if (got == 0 || errno != EINTR)
      break;
  }
  while (used > 0 && said[used - 1] == '\n')
    used--;
  said[used] = '\0';
}

static int start(char *const *arguments, int output, pid_t *child) {
  posix_spawn_file_actions_t actions;
  const int failure = posix_spawn_file_actions_init(&actions);
  if (failure)
    return failure;
  int result = ENOMEM;
  if (!posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) &&
      !posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO) &&
      !posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0))
    result = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  return result;
}

static outcome run(char *const *arguments) {
  outcome result = {0};
  int ends[2];
  if (pipe(ends) != 0)
    return (outcome){.start_error = errno};
  /* A gnuplot that another thread starts just now inherits the pipe, which only delays its end. */
  (void)fcntl(ends[0], F_SETFD, FD_CLOEXEC);
  (void)fcntl(ends[1], F_SETFD, FD_CLOEXEC);
  pid_t child = 0;
  result.start_error = start(arguments, ends[1], &child);
  close(ends[1]);
  if (!result.start_error) {
    listen_to(ends[0], result.said, sizeof result.said);
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
      continue;
    result.succeeded = WIFEXITED(status) && WEXITSTATUS(status) == 0;
  }
  close(ends[0]);
  return result;
}

static const char *last_line(const char *text) {
  const char *newline = strrchr(text, '\n');
  return newline ? newline + 1 : text;
}

/* gnuplot changes the folder itself, as posix_spawn has no portable way to. */
static outcome run_script(const char *directory, const char *name, const char *format) {
  char *commands = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&commands, &size);
  if (!out)
    return (outcome){.start_error = errno};
  fputs(directory[0] == '/' ? "cd " : "cd './'.", out); /* or it would expand a leading ~ */
  ovs_gnuplot_quote(out, directory, false);
  fprintf(out, "; format = '%s'", format);
  const bool failed = ferror(out);
  ovs_path script = ovs_path_in(".", "%s.gp", name);
  const outcome ran = fclose(out) != 0 || failed || !commands
                          ? (outcome){.start_error = ENOMEM}
                          : run((char *[]){"gnuplot", "-d", "-e", commands, script.text, NULL});
  free(commands);
  return ran;
}

/* Whether a picture ends with its format's trailer. */
static bool is_whole(const char *picture, const char *format) {
  static const struct {
    const char *format, *bytes;
    size_t size;
  } trailers[] = {{"png", "IEND\xae\x42\x60\x82", 8}, {"pdf", "%%EOF\n", 6}, {"gif", "\0;", 2}};
  FILE *file = fopen(picture, "rbe");
  if (!file)
    return false;
  bool whole = false;
  for (size_t k = 0; k < OVS_COUNT(trailers); k++) {
    char last[8];
    const size_t size = trailers[k].size;
    if (strcmp(format, trailers[k].format) == 0)
      whole = fseek(file, -(long)size, SEEK_END) == 0 && fread(last, 1, size, file) == size &&
              memcmp(last, trailers[k].bytes, size) == 0;
  }
  (void)fclose(file);
  return whole;
}

ovs_status ovs_gnuplot_draw(const char *directory, const char *name, const char *format,
                            ovs_error *error) {
  const ovs_path path = ovs_path_in(directory, "%s.%s", name, format);
  const char *picture = path.text;
  const outcome ran = run_script(directory, name, format);
  /* gnuplot only warns of a missing data file, and exits with 0 when a write fails. */
  const char *missing = strstr(ran.said, "Cannot find or open file");
  if (ran.succeeded && !missing && is_whole(picture, format))
    return OVS_OK;

  unlink(picture);
  if (ran.start_error == ENOENT || strstr(ran.said, "unknown or ambiguous terminal type"))
    return OVS_FAIL(error, OVS_FAILED,
                    "%s is not drawn: %s. Install the package gnuplot-nox; the data and the script "
                    "%s.gp are written",
                    picture, ran.start_error ? "gnuplot is missing" : "this gnuplot has no cairo",
                    name);
  if (ran.start_error)
    return OVS_FAIL(error, OVS_FAILED, "%s is not drawn: cannot start gnuplot: %s", picture,
                    strerror(ran.start_error));
  if (ran.succeeded && !missing)
    return OVS_FAIL(error, OVS_FAILED,
                    "%s is not drawn: gnuplot could not write all of it; is the disk full?",
                    picture);
  if (ran.said[0])
    return OVS_FAIL(error, OVS_FAILED, "%s is not drawn: gnuplot says: %s", picture,
                    missing ? missing : last_line(ran.said));
  return OVS_FAIL(error, OVS_FAILED, "%s is not drawn: gnuplot ended without a word", picture);
}
