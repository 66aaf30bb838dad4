#include "cli/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

/* NFS locks only a file that is open for writing, but another user's may only be readable. */
static int open_lock_file(const char *path) {
  const int descriptor = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  return descriptor < 0 && errno == EACCES ? open(path, O_RDONLY | O_CLOEXEC) : descriptor;
}

ovs_status cli_lock_take(cli_lock *lock, const char *folder, const char *command,
                         ovs_error *error) {
  enum { MOST_ATTEMPTS = 100 };
  lock->path = ovs_path_in(folder, ".overshoot-%s.lock", command);
  for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    lock->descriptor = open_lock_file(lock->path.text);
    if (lock->descriptor < 0)
      return OVS_FAIL(error, OVS_BAD_INPUT, "cannot write %.700s: %s; choose another folder",
                      lock->path.text, strerror(errno));
    /* Any other failure is that of a file system without locks, which is used as it is. */
    const bool busy = flock(lock->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    /* The last holder may have removed the file since it was opened. */
    struct stat opened, named;
    lock->held = !busy && fstat(lock->descriptor, &opened) == 0 &&
                 stat(lock->path.text, &named) == 0 && opened.st_ino == named.st_ino;
    if (lock->held) {
      const bool touched =
          futimens(lock->descriptor, NULL) == 0 && fstat(lock->descriptor, &opened) == 0;
      lock->taken = touched ? opened.st_ctim : named.st_ctim;
      return OVS_OK;
    }
    (void)close(lock->descriptor);
    if (busy)
      break;
  }
  return OVS_FAIL(error, OVS_BAD_INPUT,
                  "the folder %.700s is in use: another overshoot %s has locked it; wait for that "
                  "one, or choose another --out",
                  folder, command);
}

bool cli_lock_is_newer(const cli_lock *lock, const char *path) {
  struct stat facts;
  if (lstat(path, &facts) != 0)
    return false;
  return facts.st_ctim.tv_sec != lock->taken.tv_sec ? facts.st_ctim.tv_sec < lock->taken.tv_sec
                                                    : facts.st_ctim.tv_nsec < lock->taken.tv_nsec;
}

void cli_lock_release(cli_lock *lock) {
  if (!lock->held)
    return;
  (void)unlink(lock->path.text);
  (void)close(lock->descriptor);
  lock->held = false;
}
