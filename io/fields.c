#include "io/fields.h"

#include <stdlib.h>

static void add(ovs_fields *fields, const char *name, const double *values) {
  fields->columns[fields->count++] = (ovs_column){name, values};
}

ovs_status ovs_fields_create(ovs_fields *fields, const ovs_model *model,
                             const ovs_solution *solution, ovs_error *error) {
  *fields = (ovs_fields){0};
  if (solution->dimensions == 2)
    add(fields, "x", solution->x);
  add(fields, "z", solution->z);
  add(fields, "u", solution->u);
  if (!ovs_model_is_soil(model))
    return OVS_OK;
  const size_t size = ovs_solution_size(solution);
  fields->derived = malloc(2 * size * sizeof(double));
  if (!fields->derived)
    return OVS_OUT_OF_MEMORY(error);
  double *theta = fields->derived, *head = theta + size;
  for (size_t k = 0; k < size; k++) {
    theta[k] = ovs_model_porosity(model) * solution->u[k];
    head[k] = ovs_soil_head(model, solution->u[k]);
  }
  add(fields, "theta", theta);
  add(fields, "head", head);
  return OVS_OK;
}

void ovs_fields_free(ovs_fields *fields) {
  free(fields->derived);
}
