/* The special states and values of tau of an oscillator. States are given as x; NaN means none. */
#ifndef OVS_TWAVE_CONNECTION_H
#define OVS_TWAVE_CONNECTION_H

#include "twave/orbit.h"
#include "twave/wave.h"

/* The farthest x to look at: the end of the model's range, or far past the state behind. */
double ovs_farthest_state(const ovs_oscillator *jump);

/* The tangent point that leads the classical solution, or else the next one past `end`. */
double ovs_tangent_state(const ovs_oscillator *jump);

/* The state past the tangent point that is joined to 0 saddle to saddle. Needs tau > tau*. */
double ovs_plateau_state(const ovs_oscillator *jump, double tangent);

/* The state before the tangent point on the chord to the plateau. */
double ovs_lower_state(const ovs_oscillator *jump, double tangent, double plateau);

/* tau_s = d^2 / (4 c H |F'|), at which the sink at `end` turns from a node into a spiral. */
double ovs_tau_spiral(const ovs_oscillator *jump);

/* The least tau at which the orbit from 0 passes `end`. At the tangent point this is tau*. */
double ovs_tau_passing(const ovs_oscillator *jump);

/* Shoots from 0 to the first peak of the jump's orbit, or to its end. */
ovs_shot_outcome ovs_first_peak(const ovs_oscillator *jump, double *peak);

/* The oscillator and the whole orbit of a wave's front. Free orbit->points whatever the status. */
ovs_status ovs_front_orbit(const ovs_model *model, const ovs_wave *wave, ovs_oscillator *front,
                           ovs_orbit *orbit, ovs_error *error);

#endif
