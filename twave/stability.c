#include "twave/stability.h"

#include "twave/connection.h"
#include "twave/evans.h"
#include "twave/roots.h"

/* Wave numbers times the wave's width: where k is still quadratic, the last one searched for
 * growth, and the last one that the wave's steps resolve. */
static const double LONG_WAVE = 1e-4, SHORT_WAVE = 10, SHORTEST_WAVE = 300;

bool ovs_wave_has_modes(const ovs_wave *wave) {
  return wave->front == OVS_FRONT_MONOTONE || wave->front == OVS_FRONT_OVERSHOOT ||
         wave->front == OVS_FRONT_PLATEAU;
}

/* The mode that starts as a shift of the front, followed upward in omega. */
typedef struct {
  const ovs_evans *evans;
  double omega, stride;
  double complex k, trend; /* trend: the slope of k / omega */
  double largest;          /* of |k| so far */
} branch;

static branch branch_start(const ovs_evans *evans, double omega) {
  const double complex k = ovs_evans_root(evans, omega, 0);
  return (branch){evans, omega, omega, k, creal(k) / (omega * omega), cabs(k)};
}

/* One stride towards `limit`, halved until k lands near its forecast, so as to stay on one mode. */
static void branch_advance(branch *mode, double limit) {
  const bool resolved = mode->omega * ovs_evans_width(mode->evans) < SHORTEST_WAVE;
  for (; resolved && mode->stride > 1e-3 * mode->omega; mode->stride /= 2) {
    const double omega = fmin(mode->omega + mode->stride, limit), stride = omega - mode->omega;
    const double complex forecast = omega * (mode->k / mode->omega + stride * mode->trend);
    const double complex k = ovs_evans_root(mode->evans, omega, forecast);
    const double miss = cabs(k - forecast) / fmax(cabs(k), mode->largest);
    if (miss < 0.1 || (isfinite(miss) && omega * ovs_evans_width(mode->evans) < 0.01)) {
      if (stride > 1e-4 * omega)
        mode->trend = (k / omega - mode->k / mode->omega) / stride;
      mode->stride = fmin(miss < 0.03 ? 2 * mode->stride : mode->stride, omega);
      mode->omega = omega;
      mode->k = k;
      mode->largest = fmax(mode->largest, cabs(k));
      return;
    }
  }
  mode->k = NAN;
}

static double follow(branch *mode, double omega) {
  while (mode->omega < omega && isfinite(creal(mode->k)))
    branch_advance(mode, omega);
  return creal(mode->k);
}

ovs_status ovs_growth_rates(const ovs_model *model, const ovs_wave *wave, size_t count,
                            const double *omega, double *growth, ovs_error *error) {
  for (size_t i = 0; i < count; i++)
    if (!(omega[i] >= 0) || isinf(omega[i]))
      return OVS_FAIL(error, OVS_BAD_INPUT, "omega = %g must be finite and at least 0", omega[i]);
  ovs_evans *evans;
  OVS_TRY(ovs_evans_create(model, wave, &evans, error));
  const double first = LONG_WAVE / ovs_evans_width(evans);
  const branch start = branch_start(evans, first);
  branch mode = start;
  for (size_t i = 0; i < count; i++) {
    if (omega[i] < mode.omega)
      mode = start;
    growth[i] =
        omega[i] < first ? creal(start.trend) * omega[i] * omega[i] + 0.0 : follow(&mode, omega[i]);
  }
  ovs_evans_destroy(evans);
  return OVS_OK;
}

static double growth_from(double omega, void *start) {
  branch mode = *(branch *)start;
  return follow(&mode, omega);
}

static double growth_slope_from(double omega, void *start) {
  branch mode = *(branch *)start;
  const double below = follow(&mode, omega);
  return follow(&mode, omega * (1 + 2e-4)) - below;
}

static ovs_status search(const ovs_evans *evans, ovs_stability *stability, ovs_error *error) {
  const double width = ovs_evans_width(evans);
  stability->omega_scale = 1 / width;
  branch mode = branch_start(evans, LONG_WAVE / width), before = mode, before_best = mode;
  if (isnan(creal(mode.k)))
    return OVS_FAIL(error, OVS_FAILED,
                    "the growth rate of long waves is lost in rounding; move the states away from "
                    "the ends of the model's range");
  double best = 0, after_best = NAN;
  while (best > 0 ? creal(mode.k) > 0
                  : isfinite(creal(mode.k)) && mode.omega * width < SHORT_WAVE) {
    const branch earlier = before;
    before = mode;
    branch_advance(&mode, INFINITY);
    if (creal(before.k) > best) {
      best = creal(before.k);
      before_best = earlier;
      after_best = mode.omega;
    }
  }
  stability->unstable = best > 0;
  if (!stability->unstable)
    return OVS_OK;
  stability->fastest =
      (1 + 1e-4) * ovs_root(growth_slope_from, &before_best, before_best.omega, after_best, 1e-6);
  stability->growth =
      isnan(stability->fastest) ? NAN : growth_from(stability->fastest, &before_best);
  stability->cutoff = ovs_root(growth_from, &before, before.omega, mode.omega, 1e-9);
  return OVS_OK;
}

ovs_status ovs_stability_find(const ovs_model *model, const ovs_wave *wave,
                              ovs_stability *stability, ovs_error *error) {
  *stability = OVS_NO_GROWTH;
  ovs_evans *evans;
  OVS_TRY(ovs_evans_create(model, wave, &evans, error));
  const ovs_status status = search(evans, stability, error);
  ovs_evans_destroy(evans);
  return status;
}

typedef struct {
  ovs_model model;
  ovs_wave wave;
} family;

/* Whether one unsaturated wave joins the two states. */
static bool is_single_wave(const ovs_model *model, const ovs_wave *states) {
  ovs_wave wave;
  if (isfinite(states->tangent))
    return ovs_wave_find(model, states->ahead, states->behind, &wave, NULL) == OVS_OK &&
           (wave.front == OVS_FRONT_MONOTONE || wave.front == OVS_FRONT_OVERSHOOT);
  const ovs_oscillator jump = ovs_oscillator_between(model, states->ahead, states->behind);
  double peak;
  const ovs_shot_outcome outcome = ovs_first_peak(&jump, &peak);
  return outcome == OVS_SHOT_TURNED || outcome == OVS_SHOT_SETTLED;
}

/* k / omega^2 for long waves. */
static double long_wave_growth(double tau, void *context) {
  family *waves = context;
  waves->model.tau = tau;
  ovs_evans *evans;
  if (!is_single_wave(&waves->model, &waves->wave) ||
      ovs_evans_create(&waves->model, &waves->wave, &evans, NULL) != OVS_OK)
    return NAN;
  const branch mode = branch_start(evans, LONG_WAVE / ovs_evans_width(evans));
  ovs_evans_destroy(evans);
  return creal(mode.trend);
}

double ovs_tau_unstable(const ovs_model *model, const ovs_wave *wave) {
  family waves = {*model, *wave};
  waves.wave.front = OVS_FRONT_OVERSHOOT;
  const double first = wave->tau_overshoot;
  if (isnan(first))
    return NAN;
  return ovs_root_ahead(long_wave_growth, &waves, first / 2, 1e3 * wave->tau_spiral, first, 1e-8);
}
