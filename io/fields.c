#include "io/fields.h"

#include <math.h>
#include <stdlib.h>

ovs_water ovs_water_at(const ovs_model *model, double u, double rate) {
  const double on_curve = ovs_soil_head(model, u);
  const double residual = ovs_model_range(model).lower;
  const bool dried =
      u - residual < 1e-3 * (1 - residual) && on_curve < OVS_OVEN_DRY_HEAD * (1 + 1e-6);
  const double head = dried ? NAN : on_curve;
  return (ovs_water){ovs_model_porosity(model) * u, head,
                     head + model->tau * rate / (OVS_WATER_DENSITY * OVS_GRAVITY)};
}

static ovs_point highest_node(const ovs_solution *solution) {
  size_t highest = 0;
  for (size_t k = 1; k < ovs_solution_size(solution); k++)
    highest = solution->u[k] > solution->u[highest] ? k : highest;
  return (ovs_point){solution->x[highest], solution->z[highest], solution->u[highest]};
}

ovs_point ovs_reported_peak(const ovs_model *model, const ovs_solution *solution,
                            ovs_outcome outcome) {
  const ovs_point peak = ovs_solution_peak(solution);
  const bool sound = outcome == OVS_RUNNING && peak.u < ovs_model_range(model).upper;
  return sound ? peak : highest_node(solution);
}

static void add(ovs_fields *fields, const char *name, const double *values) {
  fields->columns[fields->count++] = (ovs_column){name, values};
}

ovs_status ovs_fields_create(ovs_fields *fields, const ovs_model *model,
                             const ovs_solution *solution, const double *rate, ovs_error *error) {
  *fields = (ovs_fields){0};
  if (solution->dimensions == 2)
    add(fields, "x", solution->x);
  add(fields, "z", solution->z);
  add(fields, "u", solution->u);
  if (!ovs_model_is_soil(model))
    return OVS_OK;
  const size_t size = ovs_solution_size(solution);
  fields->derived = malloc(3 * size * sizeof(double));
  if (!fields->derived)
    return OVS_OUT_OF_MEMORY(error);
  double *theta = fields->derived, *head = theta + size, *dynamic_head = head + size;
  for (size_t k = 0; k < size; k++) {
    const ovs_water water = ovs_water_at(model, solution->u[k], rate ? rate[k] : 0);
    theta[k] = water.theta;
    head[k] = water.head;
    dynamic_head[k] = water.dynamic_head;
  }
  add(fields, "theta", theta);
  add(fields, "head", head);
  if (rate)
    add(fields, "dynamic_head", dynamic_head);
  return OVS_OK;
}

void ovs_fields_free(ovs_fields *fields) {
  free(fields->derived);
}
