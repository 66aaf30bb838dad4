/* A solution at one time, and the measurements taken of it. */
#ifndef OVS_CORE_SOLUTION_H
#define OVS_CORE_SOLUTION_H

#include <stddef.h>

#include "core/problem.h"

/* Node (i, j) is entry j * points[OVS_X] + i. In 1D points[OVS_X] is 1 and x is 0. On a periodic
 * axis the last node repeats the first, one period on; in 2D that seam may bend with the mesh. */
typedef struct {
  int dimensions;
  int points[2];
  bool periodic[2];
  double time;
  double *x, *z, *u;
  bool bounded; /* theory keeps u within `bounds`, and so does the interpolant */
  ovs_range bounds;
} ovs_solution;

typedef struct {
  double x, z, u;
} ovs_point;

/* Allocates zeroed arrays for `nx` by `nz` nodes; nx = 1 gives one dimension. */
ovs_status ovs_solution_create(ovs_solution *solution, int nx, int nz, ovs_error *error);

/* Accepts a zeroed solution. */
void ovs_solution_free(ovs_solution *solution);

size_t ovs_solution_size(const ovs_solution *solution);

/* The extremes over the nodes. */
ovs_range ovs_solution_range(const ovs_solution *solution);

/* u at a place, by quintic interpolation in the mesh's own coordinates; NaN outside the domain.
 * The cost grows with the logarithm of the number of nodes. */
double ovs_solution_at(const ovs_solution *solution, double x, double z);

/* The maximum of that interpolant next to the highest node. */
ovs_point ovs_solution_peak(const ovs_solution *solution);

/* In 1D, the z at which u crosses `level` nearest to `side` (OVS_BOTTOM or OVS_TOP), or NaN. */
double ovs_solution_front(const ovs_solution *solution, double level, ovs_side side);

/* The smallest cell's area over the mean (length in 1D): positive if the mesh is untangled. */
double ovs_solution_smallest_cell(const ovs_solution *solution);

/* Norms of u - exact at the nodes: l1 and l2 are integrals over the domain, not means. */
typedef struct {
  double l1, l2, max;
} ovs_norms;
ovs_norms ovs_solution_error(const ovs_solution *solution, ovs_field exact);

#endif
