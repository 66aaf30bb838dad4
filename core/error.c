#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

void ovs_error_set(ovs_error *error, const char *format, ...) {
  if (!error)
    return;
  /* Through a copy, so that the old message may be an argument of the new one. */
  ovs_error next;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(next.message, sizeof next.message, format, arguments);
  va_end(arguments);
  *error = next;
}
