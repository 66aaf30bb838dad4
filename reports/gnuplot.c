#include "reports/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "io/files.h"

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

static int start(const char *directory, char *const *arguments, int output, pid_t *child) {
  posix_spawn_file_actions_t actions;
  const int failure = posix_spawn_file_actions_init(&actions);
  if (failure)
    return failure;
  int result = ENOMEM;
  if (!posix_spawn_file_actions_addchdir_np(&actions, directory) &&
      !posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) &&
      !posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO) &&
      !posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0))
    result = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  return result;
}

static outcome run(const char *directory, char *const *arguments) {
  outcome result = {0};
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0)
    return (outcome){.start_error = errno};
  pid_t child = 0;
  result.start_error = start(directory, arguments, ends[1], &child);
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

ovs_status ovs_gnuplot_draw(const char *directory, const char *name, const char *format,
                            ovs_error *error) {
  ovs_path script = ovs_path_in(".", "%s.gp", name);
  const ovs_path path = ovs_path_in(directory, "%s.%s", name, format);
  const char *picture = path.text;
  char setting[32];
  snprintf(setting, sizeof setting, "format='%s'", format);

  const outcome ran = run(directory, (char *[]){"gnuplot", "-d", "-e", setting, script.text, NULL});
  /* gnuplot only warns of a missing data file, and says nothing of a picture that it cannot write.
   */
  const char *missing = strstr(ran.said, "Cannot find or open file");
  struct stat drawn;
  if (ran.succeeded && !missing && stat(picture, &drawn) == 0 && drawn.st_size > 0)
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
  if (ran.said[0])
    return OVS_FAIL(error, OVS_FAILED, "%s is not drawn: gnuplot says: %s", picture,
                    missing ? missing : last_line(ran.said));
  return OVS_FAIL(error, OVS_FAILED, "%s is not drawn: gnuplot %s", picture,
                  ran.succeeded ? "wrote nothing; is the disk full?" : "ended without a word");
}
