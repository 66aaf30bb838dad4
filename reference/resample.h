/* From a moving mesh to a lattice, in a time that grows with the lattice alone. */
#ifndef OVS_REFERENCE_RESAMPLE_H
#define OVS_REFERENCE_RESAMPLE_H

#include "reference/lattice.h"

/* Fills an allocated lattice by quintic interpolation. A 2D mesh must have equally many points
 * along each axis; a place beyond a bent periodic seam takes the seam's value. */
ovs_status ovs_resample(const ovs_solution *solution, ovs_lattice *grid, ovs_error *error);

#endif
