#include "reference/resample.h"

#include <math.h>

ovs_status ovs_resample(const ovs_solution *solution, ovs_lattice *grid, ovs_error *error) {
  for (size_t k = 0; k < ovs_lattice_size(grid); k++) {
    const ovs_point node = ovs_lattice_node(grid, k);
    grid->u[k] = ovs_solution_at(solution, node.x, node.z);
    if (!isfinite(grid->u[k]))
      return OVS_FAIL(error, OVS_FAILED, "no value at x = %g, z = %g", node.x, node.z);
  }
  return OVS_OK;
}
