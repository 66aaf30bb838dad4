/* A folder holds one run. Of the run before, only an unfinished checkpoint is kept. */
#ifndef OVS_CLI_RUN_FOLDER_H
#define OVS_CLI_RUN_FOLDER_H

#include "cli/command.h"
#include "io/checkpoint.h"

typedef struct {
  cli_call *call;
  const ovs_checkpoint *restart; /* or NULL */
  bool taken_over;               /* the earlier run's files have gone */
} cli_run_folder;

/* The `make_way` of an ovs_storage, for a cli_run_folder. */
ovs_status cli_run_folder_make_way(void *context, const ovs_case *c, ovs_error *error);

/* Writes the case as case.ini, or under another name if that file is the user's, and notes the name
 * in the result. */
ovs_status cli_run_folder_write_case(cli_call *call, const ovs_case *c, ovs_error *error);

#endif
