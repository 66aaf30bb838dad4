/* The case of a command whose first argument is CASE. */
#ifndef OVS_CLI_CASE_H
#define OVS_CLI_CASE_H

#include "cli/command.h"
#include "io/case.h"

/* Applies --set and --threads. The caller frees *loaded with ovs_case_free. */
static inline ovs_status cli_load_case(const cli_call *call, ovs_case **loaded, ovs_error *error) {
  OVS_TRY(ovs_case_load(call->arguments.items[0], call->settings.items, loaded, error));
  if (call->threads > 0)
    (*loaded)->problem.solver.threads = call->threads;
  return OVS_OK;
}

#endif
