/* The columns that result files hold for each node of a solution. */
#ifndef OVS_IO_FIELDS_H
#define OVS_IO_FIELDS_H

#include "core/solution.h"
#include "io/csv.h"

/* What a soil physicist measures where the saturation is u and changes at `rate`. Heads are in
 * metres of water. */
typedef struct {
  double theta;
  double head;         /* of the retention curve */
  double dynamic_head; /* of the water itself: head + tau u_t / (rho g) */
} ovs_water;
ovs_water ovs_water_at(const ovs_model *model, double u, double rate);

/* x (in 2D), z and u; for a soil also theta and head, and with a rate dynamic_head. */
typedef struct {
  ovs_column columns[6];
  size_t count;
  double *derived;
} ovs_fields;

/* Borrows the solution's arrays. `rate` is u_t at its nodes, or NULL. */
ovs_status ovs_fields_create(ovs_fields *fields, const ovs_model *model,
                             const ovs_solution *solution, const double *rate, ovs_error *error);
void ovs_fields_free(ovs_fields *fields);

#endif
