/* Failures travel as a status and a message; library code never prints. */
#ifndef OVS_CORE_ERROR_H
#define OVS_CORE_ERROR_H

#include "overshoot.h"

/* Writes the message into `error`, which may be NULL. */
void ovs_error_set(ovs_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sets the message and evaluates to `status`: return OVS_FAIL(error, OVS_BAD_INPUT, "..."). */
#define OVS_FAIL(error, status, ...) (ovs_error_set((error), __VA_ARGS__), (ovs_status)(status))

#define OVS_OUT_OF_MEMORY(error)                                                                   \
  OVS_FAIL((error), OVS_FAILED, "out of memory; use fewer points or free some memory")

/* Returns from the calling function unless `call` succeeds. */
#define OVS_TRY(call)                                                                              \
  do {                                                                                             \
    const ovs_status tried = (call);                                                               \
    if (tried != OVS_OK)                                                                           \
      return tried;                                                                                \
  } while (0)

#define OVS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#endif
