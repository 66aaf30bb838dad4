/* Keeps two commands of one kind from writing into one folder at once. */
#ifndef OVS_CLI_LOCK_H
#define OVS_CLI_LOCK_H

#include <time.h>

#include "io/files.h"

typedef struct {
  bool held;
  int descriptor;
  ovs_path path;
  struct timespec taken; /* by the clock of the folder's disk */
} cli_lock;

/* Locks FOLDER/.overshoot-COMMAND.lock until the release or the end of the process, so a file that
 * a killed command has left stops nobody. Refuses with OVS_BAD_INPUT. */
ovs_status cli_lock_take(cli_lock *lock, const char *folder, const char *command, ovs_error *error);

/* Whether the file was last changed before the lock was taken. */
bool cli_lock_is_newer(const cli_lock *lock, const char *path);

/* Accepts a zeroed lock. */
void cli_lock_release(cli_lock *lock);

#endif
