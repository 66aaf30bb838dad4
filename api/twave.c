#include <stdlib.h>

#include "api/shared.h"
#include "twave/wave.h"

struct ovs_twave {
  ovs_wave found;
  ovs_wave_profile profile;
};

static ovs_status shoot(ovs_twave *wave, const ovs_case *c, ovs_error *error) {
  double ahead = 0, behind = 0;
  OVS_TRY(ovs_case_wave(c, &ahead, &behind, error));
  OVS_TRY(ovs_wave_find(&c->problem.model, ahead, behind, &wave->found, error));
  if (wave->found.front == OVS_FRONT_NONE)
    return OVS_OK;
  return ovs_wave_trace(&c->problem.model, &wave->found, &wave->profile, error);
}

ovs_status ovs_twave_create(const ovs_setup *setup, ovs_twave **wave, ovs_error *error) {
  ovs_twave *made = calloc(1, sizeof *made);
  ovs_case *c = NULL;
  *wave = NULL;
  if (!made)
    return OVS_OUT_OF_MEMORY(error);
  ovs_status status = ovs_setup_load(setup, &c, error);
  if (status == OVS_OK)
    status = shoot(made, c, error);
  ovs_case_free(c);
  if (status == OVS_OK)
    *wave = made;
  else
    ovs_twave_destroy(made);
  return status;
}

void ovs_twave_destroy(ovs_twave *wave) {
  if (wave)
    ovs_wave_profile_free(&wave->profile);
  free(wave);
}

ovs_status ovs_twave_number(const ovs_twave *wave, const char *name, double *value,
                            ovs_error *error) {
  const ovs_wave *w = &wave->found;
  const ovs_named numbers[] = {
      {"ahead", .number = w->ahead},           {"behind", .number = w->behind},
      {"speed", .number = w->speed},           {"peak", .number = w->peak},
      {"tau_spiral", .number = w->tau_spiral}, {"tangent", .number = w->tangent},
      {"tau_star", .number = w->tau_star},     {"plateau", .number = w->plateau},
      {"lower", .number = w->lower},
  };
  ovs_named found;
  const ovs_status status = ovs_named_find(numbers, OVS_COUNT(numbers), name, &found, error);
  *value = found.number;
  return status;
}

ovs_status ovs_twave_column(const ovs_twave *wave, const char *name, const double **values,
                            size_t *count, ovs_error *error) {
  const ovs_wave_profile *profile = &wave->profile;
  const ovs_named columns[] = {{"z", .column = profile->z},
                               {"u", .column = profile->u},
                               {"slope", .column = profile->slope}};
  ovs_named found;
  const ovs_status status = ovs_named_find(columns, OVS_COUNT(columns), name, &found, error);
  *values = found.column;
  *count = found.column ? profile->count : 0;
  return status;
}

const char *ovs_twave_warning(const ovs_twave *wave) {
  return wave->found.why;
}
