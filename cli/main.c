/* Runs one command, and turns its outcome into text or JSON and an exit status. */
#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "cli/options.h"
#include "cli/progress.h"
#include "io/files.h"

enum { RESULT_VERSION = 1 };

static void print_version(const cli_call *call) {
  const json_t *build = json_object_get(call->result, "provenance");
  if (!call->json)
    (void)printf("overshoot %s (commit %s, %s)\n", ovs_json_get_text(build, "version"),
                 ovs_json_get_text(build, "commit"), ovs_json_get_text(build, "compiler"));
}

static void record_outcome(cli_call *call, ovs_status status, const ovs_error *error) {
  json_object_set_new(call->result, "ok", json_boolean(status == OVS_OK));
  ovs_json_set_text(call->result, "error", status == OVS_OK ? NULL : error->message);
}

static ovs_status run_command(cli_call *call, ovs_error *error) {
#ifdef _OPENMP
  if (call->threads > 0)
    omp_set_num_threads(call->threads);
#endif
  if (call->out)
    OVS_TRY(ovs_folder_prepare(call->out, 0, error));
  call->result_file = call->command->result_file;
  const size_t frame_fields = json_object_size(call->result);
  const ovs_status status = call->command->run(call, error);
  const bool has_fields = json_object_size(call->result) > frame_fields;
  if (!call->out || !call->result_file || !has_fields || status == OVS_BAD_INPUT)
    return status;
  record_outcome(call, status, error);
  const ovs_status saved = ovs_json_write(ovs_path_in(call->out, "%s", call->result_file).text,
                                          call->result, status == OVS_OK ? error : NULL);
  return status == OVS_OK ? saved : status;
}

static ovs_status obey(cli_call *call, ovs_error *error) {
  if (call->help)
    cli_help(call->command, call->json ? stderr : stdout);
  else if (call->version)
    print_version(call);
  else if (!call->command)
    return OVS_FAIL(error, OVS_BAD_INPUT, "name a command; overshoot --help lists them");
  else
    return run_command(call, error);
  return OVS_OK;
}

static int report(cli_call *call, ovs_status status, const ovs_error *error) {
  cli_progress_clear();
  record_outcome(call, status, error);
  if (call->json)
    ovs_json_print(call->result, stdout);
  const bool printed = fflush(stdout) == 0 && !ferror(stdout);
  if (status != OVS_OK)
    (void)fprintf(stderr, "overshoot: %s\n", error->message);
  else if (!printed)
    (void)fprintf(stderr, "overshoot: cannot write to standard output: %s\n", strerror(errno));
  return status == OVS_BAD_INPUT ? 2 : status != OVS_OK || !printed;
}

int main(int argc, char **argv) {
  gsl_set_error_handler_off();
  (void)signal(SIGXFSZ, SIG_IGN); /* a limit on file size is a failed write like any other */
  if (argc == 1) {
    cli_help(NULL, stderr);
    return 2;
  }
  ovs_error error = {"stopped on request"};
  cli_call call = {0};
  ovs_status status = cli_parse(argc, argv, &call, &error);
  call.result = json_object();
  ovs_json_stamp(call.result, call.command ? call.command->name : "overshoot", RESULT_VERSION,
                 call.threads);
  json_object_set_new(call.result, "warnings", json_array());
  if (status == OVS_OK)
    status = obey(&call, &error);
  const int exit_status = report(&call, status, &error);
  cli_call_free(&call);
  return exit_status;
}
