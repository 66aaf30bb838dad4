#include "cli/command.h"

#include <stdarg.h>

#include "cli/progress.h"

void cli_print(const cli_call *call, const char *format, ...) {
  if (call->json || call->quiet)
    return;
  cli_progress_clear();
  va_list arguments;
  va_start(arguments, format);
  (void)vprintf(format, arguments);
  va_end(arguments);
}

void cli_warn(cli_call *call, const char *format, ...) {
  ovs_error warning;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(warning.message, sizeof warning.message, format, arguments);
  va_end(arguments);
  json_array_append_new(json_object_get(call->result, "warnings"), ovs_json_text(warning.message));
  cli_progress_clear();
  (void)fflush(stdout);
  (void)fprintf(stderr, "warning: %s\n", warning.message);
}
