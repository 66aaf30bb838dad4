#include "cli/case.h"

ovs_status cli_load_case(cli_call *call, ovs_case **loaded, ovs_error *error) {
  OVS_TRY(ovs_case_load(call->arguments.items[0], call->settings.items, loaded, error));
  if (call->threads > 0)
    (*loaded)->problem.solver.threads = call->threads;
  for (size_t k = 0; k < (*loaded)->note_count; k++)
    cli_warn(call, "%s", (*loaded)->notes[k]);
  return OVS_OK;
}
