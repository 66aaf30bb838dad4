/* The columns that result files hold for each node of a solution. */
#ifndef OVS_IO_FIELDS_H
#define OVS_IO_FIELDS_H

#include "core/solution.h"
#include "io/csv.h"

/* x (in 2D), z and u; for a soil also theta and head. */
typedef struct {
  ovs_column columns[6];
  size_t count;
  double *derived;
} ovs_fields;

/* Borrows the solution's arrays. */
ovs_status ovs_fields_create(ovs_fields *fields, const ovs_model *model,
                             const ovs_solution *solution, ovs_error *error);
void ovs_fields_free(ovs_fields *fields);

#endif
