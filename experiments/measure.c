#include "experiments/measure.h"

#include <math.h>

ovs_status ovs_measure(const ovs_case *c, const ovs_solver *solver, ovs_measured *measured,
                       ovs_error *error) {
  const ovs_solution *solution = &measured->solution;
  OVS_TRY(ovs_solver_solution(solver, &measured->solution, error));
  measured->statistics = ovs_solver_statistics(solver);
  measured->peak = ovs_solution_peak(solution);
  measured->nodes = ovs_solution_range(solution);
  measured->error =
      c->exact.at ? ovs_solution_error(solution, c->exact) : (ovs_norms){NAN, NAN, NAN};
  measured->quantities[0] = measured->peak.u;
  for (size_t k = 0; k < c->probe_count; k++)
    measured->quantities[1 + k] = ovs_solution_at(solution, c->probes[k].x, c->probes[k].z);
  return OVS_OK;
}

const char *ovs_quantity_name(const ovs_case *c, size_t quantity) {
  return quantity == 0 ? "max" : c->probes[quantity - 1].name;
}

const char *ovs_side_word(ovs_side side) {
  static const char *const words[OVS_SIDES] = {
      [OVS_LEFT] = "left", [OVS_RIGHT] = "right", [OVS_BOTTOM] = "bottom", [OVS_TOP] = "top"};
  return words[side];
}

ovs_side ovs_first_side(const ovs_case *c) {
  return c->problem.dimensions == 2 ? OVS_LEFT : OVS_BOTTOM;
}

json_t *ovs_norms_json(ovs_norms norms) {
  return json_pack("{so so so}", "l1", ovs_json_number(norms.l1), "l2", ovs_json_number(norms.l2),
                   "max", ovs_json_number(norms.max));
}

void ovs_points_json(int dimensions, const int points[2], json_t *object) {
  ovs_json_set_integer(object, "points", points[OVS_Z]);
  if (dimensions == 2)
    ovs_json_set_integer(object, "points_x", points[OVS_X]);
}

static json_t *balance_json(const ovs_case *c, const ovs_statistics *statistics) {
  const double porosity = ovs_model_porosity(&c->problem.model);
  json_t *balance = json_object(), *inflow = json_object();
  for (ovs_side side = ovs_first_side(c); side < OVS_SIDES; side++)
    ovs_json_set_number(inflow, ovs_side_word(side), porosity * statistics->inflow[side]);
  ovs_json_set_number(balance, "initial", porosity * statistics->initial_mass);
  ovs_json_set_number(balance, "stored", porosity * statistics->mass);
  ovs_json_set_number(balance, "gained", porosity * (statistics->mass - statistics->initial_mass));
  json_object_set_new(balance, "inflow", inflow);
  ovs_json_set_number(balance, "source", porosity * statistics->sourced);
  return balance;
}

static void add_probes(const ovs_case *c, const ovs_measured *measured, json_t *object) {
  const ovs_model *model = &c->problem.model;
  const bool soil = ovs_model_is_soil(model);
  json_t *probes = json_object(), *theta = json_object(), *head = json_object();
  for (size_t k = 0; k < c->probe_count; k++) {
    const double u = measured->quantities[1 + k];
    ovs_json_set_number(probes, c->probes[k].name, u);
    if (soil) {
      ovs_json_set_number(theta, c->probes[k].name, ovs_model_porosity(model) * u);
      ovs_json_set_number(head, c->probes[k].name, ovs_soil_head(model, u));
    }
  }
  json_object_set_new(object, "probes", probes);
  if (soil) {
    json_object_set(object, "theta", theta);
    json_object_set(object, "head", head);
  }
  json_decref(theta);
  json_decref(head);
}

static const char *outcome_word(const ovs_case *c, const ovs_statistics *statistics) {
  switch (statistics->outcome) {
  case OVS_SATURATED:
    return "saturated";
  case OVS_DRIED_OUT:
    return "dried out";
  case OVS_BROKE_DOWN:
    return "broke down";
  case OVS_RUNNING:
    break;
  }
  return statistics->time < c->problem.end ? "stopped" : "finished";
}

void ovs_measured_json(const ovs_case *c, const ovs_measured *measured, json_t *object) {
  const ovs_solution *solution = &measured->solution;
  const ovs_statistics *statistics = &measured->statistics;
  ovs_json_set_text(object, "outcome", outcome_word(c, statistics));
  ovs_json_set_number(object, "time", statistics->time);
  ovs_points_json(solution->dimensions, solution->points, object);
  ovs_json_set_integer(object, "steps", statistics->steps);
  ovs_json_set_integer(object, "rejected_steps", statistics->rejected_steps);
  ovs_json_set_integer(object, "limited_steps", statistics->limited_steps);
  ovs_json_set_number(object, "seconds", statistics->seconds);
  ovs_json_set_number(object, "min", measured->nodes.lower);
  ovs_json_set_number(object, "max", measured->peak.u);
  ovs_json_set_number(object, "max_at_nodes", measured->nodes.upper);
  json_t *place = json_object();
  if (solution->dimensions == 2)
    ovs_json_set_number(place, "x", measured->peak.x);
  ovs_json_set_number(place, "z", measured->peak.z);
  json_object_set_new(object, "max_place", place);
  add_probes(c, measured, object);
  if (c->exact.at)
    json_object_set_new(object, "errors", ovs_norms_json(measured->error));
  ovs_json_set_number(object, "mass_error", statistics->mass_error);
  json_object_set_new(object, "balance", balance_json(c, statistics));
  ovs_json_set_number(object, "smallest_cell", ovs_solution_smallest_cell(solution));
  json_object_set_new(object, "resolved", json_boolean(!statistics->unresolved));
}
