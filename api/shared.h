/* What the public handles have in common. */
#ifndef OVS_API_SHARED_H
#define OVS_API_SHARED_H

#include "api/host.h"

/* A case of its own for each run and wave; call it with the host not suspended. The caller frees
 * *callbacks after the case, whatever the status. */
ovs_status ovs_setup_load(const ovs_setup *setup, ovs_case **c, ovs_callbacks **callbacks,
                          ovs_error *error);

/* A result that is asked for by name: a number, or a column of them. */
typedef struct {
  const char *name;
  double number;
  const double *column;
} ovs_named;

/* Copies the item of this name to `found`, or refuses and lists the names. */
ovs_status ovs_named_find(const ovs_named *items, size_t count, const char *name, ovs_named *found,
                          ovs_error *error);

#endif
