/* From a moving mesh to a lattice. */
#ifndef OVS_REFERENCE_RESAMPLE_H
#define OVS_REFERENCE_RESAMPLE_H

#include "reference/lattice.h"

/* Fills an allocated lattice by quintic interpolation. */
ovs_status ovs_resample(const ovs_solution *solution, ovs_lattice *grid, ovs_error *error);

#endif
