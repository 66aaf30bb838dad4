#include "cli/front.h"

#include <math.h>

static void add_wave(json_t *result, const cli_front *front) {
  static const char *const fronts[] = {"none",    "monotone", "overshoot",
                                       "tangent", "plateau",  "saturates"};
  const ovs_wave *wave = &front->wave;
  ovs_json_set_text(result, "case", front->name);
  ovs_json_set_text(result, "front", fronts[wave->front]);
  ovs_json_set_text(result, "region", ovs_region_name(wave->region));
  const struct {
    const char *key;
    double value;
  } fields[] = {{"tau", front->model->tau},
                {"ahead", wave->ahead},
                {"behind", wave->behind},
                {"speed", wave->speed},
                {"peak", wave->peak},
                {"tangent", wave->tangent},
                {"plateau", wave->plateau},
                {"lower", wave->lower},
                {"tau_star", wave->tau_star},
                {"tau_spiral", wave->tau_spiral},
                {"tau_overshoot", wave->tau_overshoot},
                {"tau_saturating", front->tau_saturating}};
  for (size_t i = 0; i < OVS_COUNT(fields); i++)
    ovs_json_set_number(result, fields[i].key, fields[i].value);
  json_object_set_new(result, "summary", json_array());
}

static ovs_status find(const ovs_case *loaded, cli_front *front, ovs_error *error) {
  *front = (cli_front){.name = loaded->name,
                       .model = &loaded->problem.model,
                       .inflow = loaded->problem.boundary[OVS_TOP].kind == OVS_INFLOW,
                       .stability = OVS_NO_GROWTH,
                       .tau_unstable = NAN};
  double ahead, behind;
  OVS_TRY(ovs_case_wave(loaded, &ahead, &behind, error));
  OVS_TRY(ovs_wave_find(front->model, ahead, behind, &front->wave, error));
  front->tau_saturating = ovs_wave_tau_saturating(front->model, &front->wave);
  return OVS_OK;
}

/* Halfway down, the front should already be running into the state that its wave assumes. */
static void warn_of_layers(cli_call *call, const ovs_case *loaded, const ovs_wave *wave) {
  const ovs_problem *p = &loaded->problem;
  if (!ovs_model_is_soil(&p->model) || !isnan(loaded->ahead) || !(wave->speed < 0))
    return;
  const double x = p->dimensions == 2 ? (p->lower[OVS_X] + p->upper[OVS_X]) / 2 : 0;
  const double z = (p->lower[OVS_Z] + p->upper[OVS_Z]) / 2;
  const double halfway = p->initial.at(p->initial.context, x, z, 0);
  const double pores = ovs_model_porosity(&p->model);
  if (fabs(halfway - wave->ahead) > 0.01 * (wave->ahead - ovs_model_range(&p->model).lower))
    cli_warn(call,
             "this is the front in soil of water content %.4g, as at the bottom, but halfway down "
             "the soil starts at %.4g; for that, add --set \"wave.ahead=theta %.4g\"",
             pores * wave->ahead, pores * halfway, pores * halfway);
}

/* Water that rises from a wet bottom, for one, is no traveling wave: that would move down. */
static void warn_of_direction(cli_call *call, const ovs_case *loaded, const ovs_wave *wave) {
  const ovs_side origin = ovs_case_wave_origin(loaded);
  if ((origin == OVS_BOTTOM && wave->speed < 0) || (origin == OVS_TOP && wave->speed > 0))
    cli_warn(call,
             "the %s sets the state behind, but the wave of these states moves %s, so it is not "
             "the front that enters there; a run shows that one",
             ovs_side_name(origin), origin == OVS_TOP ? "up" : "down");
}

ovs_status cli_with_front(cli_call *call,
                          ovs_status (*report)(cli_call *, cli_front *, ovs_error *),
                          ovs_error *error) {
  ovs_case *loaded;
  OVS_TRY(cli_load_case(call, &loaded, error));
  cli_front front;
  ovs_status status = find(loaded, &front, error);
  if (status == OVS_OK) {
    add_wave(call->result, &front);
    warn_of_layers(call, loaded, &front.wave);
    warn_of_direction(call, loaded, &front.wave);
    status = report(call, &front, error);
  }
  ovs_case_free(loaded);
  return status;
}

ovs_status cli_front_disturb(cli_call *call, cli_front *front, ovs_error *error) {
  front->has_modes = ovs_wave_has_modes(&front->wave);
  if (front->has_modes)
    OVS_TRY(ovs_stability_find(front->model, &front->wave, &front->stability, error));
  front->tau_unstable = ovs_tau_unstable(front->model, &front->wave);
  const ovs_stability *found = &front->stability;
  json_object_set_new(call->result, "unstable",
                      front->has_modes ? json_boolean(found->unstable) : json_null());
  ovs_json_set_number(call->result, "fastest", found->fastest);
  ovs_json_set_number(call->result, "fastest_growth", found->growth);
  ovs_json_set_number(call->result, "wavelength", 2 * M_PI / found->fastest);
  ovs_json_set_number(call->result, "cutoff", found->cutoff);
  ovs_json_set_number(call->result, "tau_unstable", front->tau_unstable);
  return OVS_OK;
}

ovs_status cli_front_draw(const cli_front *front, ovs_plot *plot, ovs_error *error) {
  ovs_plot_text(plot, "heading", front->name);
  if (ovs_model_is_soil(front->model))
    ovs_plot_number(plot, "metres", 1);
  return ovs_plot_finish(plot, error);
}
