/* What wave, bifurcation and stability share: the front of a case, as fields and in words. */
#ifndef OVS_CLI_FRONT_H
#define OVS_CLI_FRONT_H

#include "cli/case.h"
#include "reports/plot.h"
#include "twave/stability.h"

typedef struct {
  const char *name;
  const ovs_model *model;
  bool inflow; /* the top sets a flux, not a value */
  ovs_wave wave;
  double tau_saturating;
  /* Set by cli_front_disturb; until then unknown. */
  bool has_modes;
  ovs_stability stability;
  double tau_unstable;
} cli_front;

/* Loads the case, finds its wave, adds the wave's fields to the result, and calls `report`. */
ovs_status cli_with_front(cli_call *call,
                          ovs_status (*report)(cli_call *, cli_front *, ovs_error *),
                          ovs_error *error);

/* Finds the front's stability, and adds its fields to the result. */
ovs_status cli_front_disturb(cli_call *call, cli_front *front, ovs_error *error);

/* Each prints a few sentences, and adds them to the result's "summary". */
void cli_tell_wave(cli_call *call, const cli_front *front);
void cli_tell_stability(cli_call *call, const cli_front *front);

/* Adds the case's name and its units to a figure, and draws it. */
ovs_status cli_front_draw(const cli_front *front, ovs_plot *plot, ovs_error *error);

#endif
