/* A square mesh's x, z and u are each a lattice over the node indices. Newton's method finds the
 * indices of one place after another, starting from those of its neighbour. */
#include "reference/resample.h"

#include <math.h>

typedef struct {
  double i, j;
} indices;

static double at(const ovs_solution *solution, const double *values, indices place) {
  const int cells = solution->points[OVS_Z] - 1;
  ovs_lattice by_index = {2, cells, {0, 0}, {cells, cells}, (double *)values};
  return ovs_lattice_at(&by_index, place.i, place.j, 0);
}

/* Moves at most a cell at a time; false if it does not settle. */
static bool locate(const ovs_solution *solution, ovs_point wanted, indices *place) {
  const double cells = solution->points[OVS_Z] - 1, *xs = solution->x, *zs = solution->z;
  for (int round = 0; round < 1000; round++) {
    const indices here = *place;
    const double hi = here.i < cells / 2 ? 1e-4 : -1e-4, hj = here.j < cells / 2 ? 1e-4 : -1e-4;
    const indices east = {here.i + hi, here.j}, north = {here.i, here.j + hj};
    const double x = at(solution, xs, here), z = at(solution, zs, here);
    const double x_i = (at(solution, xs, east) - x) / hi, z_i = (at(solution, zs, east) - z) / hi;
    const double x_j = (at(solution, xs, north) - x) / hj, z_j = (at(solution, zs, north) - z) / hj;
    const double area = x_i * z_j - x_j * z_i;
    const double di = ((wanted.x - x) * z_j - (wanted.z - z) * x_j) / area;
    const double dj = ((wanted.z - z) * x_i - (wanted.x - x) * z_i) / area;
    const double reach = fmax(1, hypot(di, dj));
    *place = (indices){fmin(fmax(here.i + di / reach, 0), cells),
                       fmin(fmax(here.j + dj / reach, 0), cells)};
    if (hypot(place->i - here.i, place->j - here.j) < 1e-4) /* what is left is near its square */
      return isfinite(di + dj);
  }
  return false;
}

ovs_status ovs_resample(const ovs_solution *solution, ovs_lattice *grid, ovs_error *error) {
  indices place = {0, 0}, row_start = place;
  for (size_t k = 0; k < ovs_lattice_size(grid); k++) {
    const ovs_point node = ovs_lattice_node(grid, k);
    const bool starts_row = k % ((size_t)grid->cells + 1) == 0;
    place = starts_row ? row_start : place;
    if (grid->dimensions == 1)
      grid->u[k] = ovs_solution_at(solution, 0, node.z);
    else
      grid->u[k] = locate(solution, node, &place) ? at(solution, solution->u, place) : NAN;
    if (!isfinite(grid->u[k]))
      return OVS_FAIL(error, OVS_FAILED, "no value at x = %g, z = %g", node.x, node.z);
    row_start = starts_row ? place : row_start;
  }
  return OVS_OK;
}
