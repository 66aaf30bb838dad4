/* The converged value of a quantity in a problem of the catalogue. */
#ifndef OVS_REFERENCE_VALUES_H
#define OVS_REFERENCE_VALUES_H

typedef struct {
  double value;
  double uncertainty; /* absolute */
} ovs_reference_number;

/* `problem` is the name of a built-in case. `quantity` is the name of one of its probes, or "max",
 * "min", "mass" (the integral of u) or, in 1D, "front". Both numbers are NaN where none is stored.
 * `overshoot verify --describe` lists them all, with the methods that made them. */
ovs_reference_number ovs_reference_value(const char *problem, const char *quantity);

#endif
