/* What results hold of a solution: its maximum, and the columns for each node. */
#ifndef OVS_IO_FIELDS_H
#define OVS_IO_FIELDS_H

#include "core/solver.h"
#include "io/csv.h"

/* What a soil physicist measures where the saturation is u and changes at `rate`. Heads are in
 * metres of water. Near the residual a retention curve falls without bound, to -1e20 m and less;
 * within a thousandth of it, a head below that of oven-dry soil (pF 7) is NaN. */
#define OVS_OVEN_DRY_HEAD (-1e5)
typedef struct {
  double theta;
  double head;         /* of the retention curve */
  double dynamic_head; /* of the water itself: head + tau u_t / (rho g) */
} ovs_water;
ovs_water ovs_water_at(const ovs_model *model, double u, double rate);

/* The maximum between the nodes; or the highest node where the interpolant means nothing, because
 * the run has failed or it leaves the model's range. */
ovs_point ovs_reported_peak(const ovs_model *model, const ovs_solution *solution,
                            ovs_outcome outcome);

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
