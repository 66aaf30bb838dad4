#include "twave/connection.h"

#include <math.h>

#include "twave/roots.h"

enum { SCAN_POINTS = 256 };
static const double SETTLED = 1e-8;

double ovs_farthest_state(const ovs_oscillator *jump) {
  const ovs_range range = ovs_model_range(jump->model);
  const double room = jump->side > 0 ? range.upper - jump->ahead : jump->ahead - range.lower;
  return fmin(room * (1 - 1e-12), 1e3 * fmax(jump->end, fmax(fabs(jump->ahead), 1)));
}

/* Positive where the chord's speed rises with x. */
static double tangency(double x, void *jump) {
  return ovs_characteristic_speed(jump, x) - ovs_chord_speed(jump, x);
}

double ovs_tangent_state(const ovs_oscillator *jump) {
  ovs_oscillator context = *jump;
  const double farthest = ovs_farthest_state(jump);
  double tangent = NAN, fastest = -INFINITY, before = jump->end / SCAN_POINTS / SCAN_POINTS;
  bool rising = tangency(before, &context) > 0;
  for (int i = 1; before < farthest; i++) {
    const double x =
        fmin(i <= SCAN_POINTS ? jump->end * i / SCAN_POINTS : before * (1 + 4.0 / SCAN_POINTS),
             farthest);
    const double slope = tangency(x, &context);
    if (rising && slope <= 0) {
      const double root = ovs_root(tangency, &context, before, x, 1e-15);
      if (ovs_chord_speed(jump, root) > fastest) {
        tangent = root;
        fastest = ovs_chord_speed(jump, root);
      }
    }
    rising = slope > 0;
    before = x;
    if (i == SCAN_POINTS && rising && jump->speed > fastest)
      tangent = NAN;
    if (i >= SCAN_POINTS && (isfinite(tangent) || !rising))
      break;
  }
  return tangent;
}

static double slope_at(const ovs_oscillator *jump, bool from_behind, double level) {
  ovs_phase_point last;
  const ovs_shot shot = {from_behind, level, .stop_at_turn = true, .settled = SETTLED};
  const ovs_shot_outcome outcome = ovs_shoot(jump, shot, &last);
  if (outcome == OVS_SHOT_ESCAPED || outcome == OVS_SHOT_LOST)
    return NAN;
  return outcome == OVS_SHOT_AT_LEVEL ? last.w : 0;
}

/* Compares, halfway, the orbit that leaves 0 with the one that enters `end` along its fastest
 * direction. Zero if they are one; positive if the first will pass `end`. */
static double gap(const ovs_oscillator *jump) {
  if (jump->speed <= fmax(ovs_characteristic_speed(jump, 0), 0))
    return -1;
  const double forward = slope_at(jump, false, jump->end / 2);
  const double backward = slope_at(jump, true, jump->end / 2);
  return (forward - backward) / (forward + backward);
}

static double gap_at_state(double x, void *jump) {
  const ovs_oscillator trial = ovs_oscillator_to(*(ovs_oscillator *)jump, x);
  return gap(&trial);
}

static double gap_at_log_tau(double log_ratio, void *jump) {
  ovs_oscillator trial = *(ovs_oscillator *)jump;
  trial.tau *= exp(log_ratio);
  return gap(&trial);
}

double ovs_plateau_state(const ovs_oscillator *jump, double tangent) {
  ovs_oscillator context = *jump;
  if (gap_at_state(tangent, &context) <= 0) /* tau is tau* to rounding */
    return tangent;
  return ovs_root_ahead(gap_at_state, &context, tangent, ovs_farthest_state(jump), tangent / 32,
                        1e-12);
}

static double speed_excess(double x, void *jump) {
  return ovs_chord_speed(jump, x) - ((ovs_oscillator *)jump)->speed;
}

double ovs_lower_state(const ovs_oscillator *jump, double tangent, double plateau) {
  ovs_oscillator leading = ovs_oscillator_to(*jump, plateau);
  if (speed_excess(tangent, &leading) <= 0)
    return tangent;
  return ovs_root_ahead(speed_excess, &leading, tangent, 0, tangent / 32, 1e-14);
}

/* The tau at which m |F'| / d^2 = 1/4 at x, for this F'. */
static double critical_tau(const ovs_oscillator *jump, double x, double stiffness) {
  const ovs_coefficients at = ovs_model_at(jump->model, ovs_oscillator_u(jump, x));
  const double tau = at.diffusion * at.diffusion / (4 * jump->speed * at.mobility * stiffness);
  return tau > 0 && isfinite(tau) ? tau : NAN;
}

double ovs_tau_spiral(const ovs_oscillator *jump) {
  return critical_tau(jump, jump->end, -ovs_oscillator_slopes(jump, jump->end).force);
}

double ovs_tau_passing(const ovs_oscillator *jump) {
  const double spiral = ovs_tau_spiral(jump);
  const double natural = critical_tau(jump, jump->end / 2,
                                      ovs_oscillator_terms(jump, jump->end / 2).force / jump->end);
  ovs_oscillator trial = *jump;
  trial.tau = fmin(spiral, natural);
  if (isnan(trial.tau))
    return NAN;
  const double first_gap = gap(&trial);
  const double limit = first_gap > 0 ? -100 : fmin(log(spiral / trial.tau), 100);
  const double log_ratio = ovs_root_ahead(gap_at_log_tau, &trial, 0, limit, 1, 1e-11);
  return isnan(log_ratio) && first_gap <= 0 ? spiral : trial.tau * exp(log_ratio);
}

ovs_shot_outcome ovs_first_peak(const ovs_oscillator *jump, double *peak) {
  ovs_phase_point last;
  const ovs_shot shot = {.level = ovs_farthest_state(jump), .stop_at_turn = true, .settled = 1e-10};
  const ovs_shot_outcome outcome = ovs_shoot(jump, shot, &last);
  *peak = fmax(last.x, jump->end);
  return outcome;
}

ovs_status ovs_front_orbit(const ovs_model *model, const ovs_wave *wave, ovs_oscillator *front,
                           ovs_orbit *orbit, ovs_error *error) {
  *orbit = (ovs_orbit){0};
  if (wave->front == OVS_FRONT_NONE)
    return OVS_FAIL(error, OVS_BAD_INPUT, "there is no traveling wave: %s", wave->why);
  const bool plateau = wave->front == OVS_FRONT_PLATEAU, tangent = wave->front == OVS_FRONT_TANGENT;
  *front = ovs_oscillator_between(model, wave->ahead, wave->behind);
  if (plateau || tangent)
    *front = ovs_oscillator_to(*front, fabs(wave->peak - wave->ahead));
  /* A tangent point is approached only like 1 / y. */
  ovs_shot shot = {.level = plateau ? front->end / 2 : ovs_farthest_state(front),
                   .settled = tangent ? 5e-4 : SETTLED,
                   .orbit = orbit};
  ovs_phase_point last;
  ovs_shot_outcome outcome = ovs_shoot(front, shot, &last);
  shot.from_behind = true;
  if (plateau && outcome == OVS_SHOT_AT_LEVEL)
    outcome = ovs_shoot(front, shot, &last);
  if (outcome == OVS_SHOT_LOST || orbit->count < 2)
    return OVS_FAIL(error, OVS_FAILED,
                    "the wave has not settled at u = %g after %zu steps; try a smaller tau",
                    ovs_oscillator_u(front, last.x), orbit->count);
  return OVS_OK;
}
