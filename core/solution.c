#include "core/solution.h"

#include <math.h>
#include <stdlib.h>

ovs_status ovs_solution_create(ovs_solution *solution, int nx, int nz, ovs_error *error) {
  *solution = (ovs_solution){.dimensions = nx > 1 ? 2 : 1, .points = {nx, nz}};
  const size_t size = ovs_solution_size(solution);
  solution->x = calloc(size, sizeof(double));
  solution->z = calloc(size, sizeof(double));
  solution->u = calloc(size, sizeof(double));
  if (solution->x && solution->z && solution->u)
    return OVS_OK;
  ovs_solution_free(solution);
  return OVS_OUT_OF_MEMORY(error);
}

void ovs_solution_free(ovs_solution *solution) {
  free(solution->x);
  free(solution->z);
  free(solution->u);
  *solution = (ovs_solution){0};
}

size_t ovs_solution_size(const ovs_solution *solution) {
  return (size_t)solution->points[OVS_X] * (size_t)solution->points[OVS_Z];
}

ovs_range ovs_solution_range(const ovs_solution *solution) {
  ovs_range range = {INFINITY, -INFINITY};
  for (size_t k = 0; k < ovs_solution_size(solution); k++)
    range = (ovs_range){fmin(range.lower, solution->u[k]), fmax(range.upper, solution->u[k])};
  return range;
}

/* The area of the cell above and right of a node, as the smallest or the mean of the four
 * parallelograms that its corners span. */
typedef struct {
  double smallest, mean;
} cell_area;

static cell_area area_of(const ovs_solution *solution, size_t node) {
  const double *x = solution->x, *z = solution->z;
  if (solution->dimensions == 1)
    return (cell_area){z[node + 1] - z[node], z[node + 1] - z[node]};
  const size_t nx = (size_t)solution->points[OVS_X];
  const size_t ring[] = {node, node + 1, node + 1 + nx, node + nx};
  cell_area area = {INFINITY, 0};
  for (int k = 0; k < 4; k++) {
    const size_t at = ring[k], next = ring[(k + 1) % 4], last = ring[(k + 3) % 4];
    const double span =
        (x[next] - x[at]) * (z[last] - z[at]) - (z[next] - z[at]) * (x[last] - x[at]);
    area = (cell_area){fmin(area.smallest, span), area.mean + span / 4};
  }
  return area;
}

static bool starts_cell(const ovs_solution *solution, size_t node) {
  const size_t nx = (size_t)solution->points[OVS_X];
  return node + nx < ovs_solution_size(solution) && (nx == 1 || node % nx < nx - 1);
}

double ovs_solution_smallest_cell(const ovs_solution *solution) {
  double smallest = INFINITY, total = 0, cells = 0;
  for (size_t node = 0; node < ovs_solution_size(solution); node++)
    if (starts_cell(solution, node)) {
      const cell_area area = area_of(solution, node);
      smallest = fmin(smallest, area.smallest);
      total += area.mean;
      cells++;
    }
  return smallest * cells / total;
}

ovs_norms ovs_solution_error(const ovs_solution *solution, ovs_field exact) {
  const size_t nx = (size_t)solution->points[OVS_X];
  ovs_norms norms = {0};
  for (size_t node = 0; node < ovs_solution_size(solution); node++) {
    const double difference = fabs(solution->u[node] - exact.at(exact.context, solution->x[node],
                                                                solution->z[node], solution->time));
    const size_t back[] = {0, nx, 1, nx + 1};
    const int corners = 2 * solution->dimensions;
    double share = 0; /* of the cells that meet at the node */
    for (int k = 0; k < corners; k++)
      if (node >= back[k] && starts_cell(solution, node - back[k]))
        share += area_of(solution, node - back[k]).mean / corners;
    norms.l1 += share * difference;
    norms.l2 += share * difference * difference;
    if (difference > norms.max || isnan(difference))
      norms.max = difference;
  }
  norms.l2 = sqrt(norms.l2);
  return norms;
}
