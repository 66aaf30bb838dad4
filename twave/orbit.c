#include "twave/orbit.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include "twave/roots.h"

enum { MAX_STEPS = 200000 };
static const double TOLERANCE = 1e-12;
static const double START_OFFSET = 1e-6; /* from an equilibrium; the error is about its square */

ovs_oscillator ovs_oscillator_between(const ovs_model *model, double ahead, double behind) {
  ovs_oscillator oscillator = {.model = model,
                               .tau = model->tau,
                               .ahead = ahead,
                               .flux_ahead = ovs_model_at(model, ahead).flux_z,
                               .side = behind < ahead ? -1 : 1,
                               .heading = 1};
  if (ovs_chord_speed(&oscillator, fabs(behind - ahead)) < 0)
    oscillator.heading = -1;
  return ovs_oscillator_to(oscillator, fabs(behind - ahead));
}

ovs_oscillator ovs_oscillator_to(ovs_oscillator oscillator, double end) {
  oscillator.end = end;
  oscillator.speed = ovs_chord_speed(&oscillator, end);
  return oscillator;
}

double ovs_characteristic_speed(const ovs_oscillator *oscillator, double x) {
  return oscillator->heading *
         ovs_model_slope(oscillator->model, ovs_oscillator_u(oscillator, x)).flux_z;
}

double ovs_chord_speed(const ovs_oscillator *oscillator, double x) {
  if (x == 0)
    return ovs_characteristic_speed(oscillator, 0);
  const double flux = ovs_model_at(oscillator->model, ovs_oscillator_u(oscillator, x)).flux_z;
  return oscillator->heading * oscillator->side * (flux - oscillator->flux_ahead) / x;
}

ovs_terms ovs_oscillator_terms(const ovs_oscillator *oscillator, double x) {
  const ovs_coefficients at = ovs_model_at(oscillator->model, ovs_oscillator_u(oscillator, x));
  const double carried =
      oscillator->heading * oscillator->side * (at.flux_z - oscillator->flux_ahead);
  return (ovs_terms){oscillator->speed * x - carried, at.diffusion,
                     oscillator->speed * oscillator->tau * at.mobility};
}

ovs_terms ovs_oscillator_slopes(const ovs_oscillator *oscillator, double x) {
  const ovs_coefficients at = ovs_model_slope(oscillator->model, ovs_oscillator_u(oscillator, x));
  return (ovs_terms){oscillator->speed - oscillator->heading * at.flux_z,
                     oscillator->side * at.diffusion,
                     oscillator->side * oscillator->speed * oscillator->tau * at.mobility};
}

/* The scales that the equation has at one x. */
typedef struct {
  ovs_terms terms;
  double stiffness;   /* F' */
  double rate;        /* the modulus of the slower root of m r^2 + d r = F' */
  double span;        /* the change of x over which d and m change by their own size */
  double grain, hiss; /* the rounding errors of x and of F */
} locality;

static locality look_around(const ovs_oscillator *oscillator, double x) {
  const ovs_terms at = ovs_oscillator_terms(oscillator, x);
  const ovs_terms slope = ovs_oscillator_slopes(oscillator, x);
  const double discriminant = at.damping * at.damping + 4 * at.inertia * slope.force;
  const double variation = fmax(at.damping > 0 ? fabs(slope.damping) / at.damping : 0,
                                at.inertia > 0 ? fabs(slope.inertia) / at.inertia : 0);
  const double grain = DBL_EPSILON * (fabs(oscillator->ahead) + fabs(x));
  return (locality){
      .terms = at,
      .stiffness = slope.force,
      .rate = discriminant >= 0 ? 2 * fabs(slope.force) / (at.damping + sqrt(discriminant))
                                : sqrt(-slope.force / at.inertia),
      .span = fmax(fmin(oscillator->end, 1 / variation), 64 * grain),
      .grain = grain,
      .hiss = DBL_EPSILON * (fabs(oscillator->flux_ahead) + oscillator->speed * fabs(x)) +
              grain * fabs(oscillator->speed - slope.force)};
}

typedef struct {
  const ovs_oscillator *oscillator;
  gsl_odeiv2_step *explicit_method, *implicit_method;
  bool massless; /* this step drops m x'', so that w = F / d */
} stepper;

static bool stepper_create(stepper *steps, const ovs_oscillator *oscillator) {
  *steps = (stepper){oscillator, gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, 2),
                     gsl_odeiv2_step_alloc(gsl_odeiv2_step_bsimp, 2), false};
  return steps->explicit_method && steps->implicit_method;
}

static void stepper_destroy(stepper *steps) {
  gsl_odeiv2_step_free(steps->explicit_method);
  gsl_odeiv2_step_free(steps->implicit_method);
}

static int velocity(double y, const double state[], double rate[], void *context) {
  (void)y;
  const stepper *steps = context;
  const ovs_terms at = ovs_oscillator_terms(steps->oscillator, state[0]);
  rate[0] = steps->massless ? at.force / at.damping : state[1];
  rate[1] = steps->massless ? 0 : (at.force - at.damping * state[1]) / at.inertia;
  return isfinite(rate[0] + rate[1]) && at.damping >= 0 && at.inertia >= 0 ? GSL_SUCCESS : GSL_EDOM;
}

static int jacobian(double y, const double state[], double *matrix, double by_y[], void *context) {
  (void)y;
  const stepper *steps = context;
  const ovs_terms at = ovs_oscillator_terms(steps->oscillator, state[0]);
  const ovs_terms slope = ovs_oscillator_slopes(steps->oscillator, state[0]);
  const double acceleration = (at.force - at.damping * state[1]) / at.inertia;
  by_y[0] = by_y[1] = matrix[0] = 0;
  matrix[1] = 1;
  matrix[2] = (slope.force - slope.damping * state[1] - slope.inertia * acceleration) / at.inertia;
  matrix[3] = -at.damping / at.inertia;
  return isfinite(matrix[2] + matrix[3]) ? GSL_SUCCESS : GSL_EDOM;
}

/* One step of signed length h; x is NaN if it fails. The method suits the step's length in units
 * of m / d, the distance over which w relaxes to F / d. */
static ovs_phase_point step(stepper *steps, ovs_phase_point from, double h, double error[2]) {
  const ovs_terms at = ovs_oscillator_terms(steps->oscillator, from.x);
  const gsl_odeiv2_system system = {velocity, jacobian, 2, steps};
  double state[2] = {from.x, from.w};
  steps->massless = h * at.damping >= 1e8 * at.inertia;
  const bool relaxed = fabs(at.force - at.damping * from.w) < 0.01 * fabs(at.force);
  const bool stiff = !steps->massless && h * at.damping > (relaxed ? 0.2 : 2) * at.inertia;
  if (gsl_odeiv2_step_apply(stiff ? steps->implicit_method : steps->explicit_method, 0, h, state,
                            error, NULL, NULL, &system) != GSL_SUCCESS)
    return (ovs_phase_point){NAN, NAN, 0};
  if (steps->massless) {
    const ovs_terms reached = ovs_oscillator_terms(steps->oscillator, state[0]);
    state[1] = reached.force / reached.damping;
  }
  return (ovs_phase_point){state[0], state[1], 0};
}

/* The error of a step over what is allowed: the tolerance, or rounding where that is larger. */
static double error_ratio(const locality *here, ovs_phase_point to, double h,
                          const double error[2]) {
  const double relative = TOLERANCE + 4 * here->grain / here->span;
  const double w_hiss = here->hiss / fmax(here->terms.damping, here->terms.inertia / h);
  const double w_allowed = relative * fabs(to.w) + 16 * w_hiss;
  const double x_allowed = TOLERANCE * fmin(fabs(to.x), here->span) + here->grain + h * w_allowed;
  return fmax(fabs(error[0]) / x_allowed, fabs(error[1]) / w_allowed);
}

typedef struct {
  stepper *steps;
  ovs_phase_point from;
  double level; /* NaN looks for w = 0 */
} crossing;

static double past_crossing(double h, void *context) {
  const crossing *event = context;
  double error[2];
  const ovs_phase_point to = h == 0 ? event->from : step(event->steps, event->from, h, error);
  return isnan(event->level) ? to.w : to.x - event->level;
}

/* Shortens the step from `from` to `to` so that it ends on the crossing. */
static void end_on(crossing event, double *h, ovs_phase_point *to) {
  const double shorter = ovs_root(past_crossing, &event, 0, *h, 1e-14);
  double error[2];
  if (fabs(shorter) > 0) {
    *h = shorter;
    *to = step(event.steps, event.from, shorter, error);
  }
}

static bool record(ovs_orbit *orbit, ovs_phase_point point) {
  if (!orbit)
    return true;
  if (orbit->count == orbit->capacity) {
    const size_t capacity = 2 * orbit->capacity + 256;
    ovs_phase_point *points = realloc(orbit->points, capacity * sizeof *points);
    if (!points)
      return false;
    orbit->points = points;
    orbit->capacity = capacity;
  }
  orbit->points[orbit->count++] = point;
  return true;
}

/* A point on an eigenvector, with a first step in `length`. */
static ovs_phase_point start(const ovs_oscillator *oscillator, bool from_behind) {
  const double origin = from_behind ? oscillator->end : 0;
  const locality there = look_around(oscillator, origin);
  const double offset = fmax(START_OFFSET * there.span, 16 * there.grain);
  const double x = from_behind ? origin - offset : offset;
  const locality here = from_behind ? there : look_around(oscillator, x);
  const double d = here.terms.damping, m = here.terms.inertia;
  const double rate =
      from_behind ? (d + sqrt(fmax(d * d + 4 * m * here.stiffness, 0))) / (2 * m) : here.rate;
  return (ovs_phase_point){x, rate * offset, 0.1 / rate};
}

static bool has_settled(const locality *here, ovs_phase_point at, double closeness) {
  const double distance = closeness * here->span + 64 * here->hiss / fabs(here->stiffness);
  return here->stiffness < 0 && fabs(here->terms.force / here->stiffness) < distance &&
         fabs(at.w) < 2 * distance * here->rate;
}

/* Steps are kept short enough to interpolate on and to carry the stability problem. */
static ovs_shot_outcome march(stepper *steps, const ovs_shot *shot, ovs_phase_point *at) {
  const double direction = shot->from_behind ? -1 : 1, size = steps->oscillator->end;
  double length = at->length, previous = 0;
  for (int i = 0; i < MAX_STEPS && length > 0; i++) {
    const locality here = look_around(steps->oscillator, at->x);
    if (!shot->from_behind && has_settled(&here, *at, shot->settled))
      return OVS_SHOT_SETTLED;
    length = fmin(fmin(length, 0.2 / here.rate), fmin(here.span / 6, size / 32) / fabs(at->w));
    double h = direction * length, error[2];
    ovs_phase_point to = step(steps, *at, h, error);
    if (isnan(to.x) && !(length * fabs(at->w) > here.grain))
      return OVS_SHOT_ESCAPED;
    const double ratio = isnan(to.x) ? INFINITY : error_ratio(&here, to, length, error);
    length *= fmin(fmax(0.85 * pow(ratio, -1.0 / 8), 0.2), 3);
    if (!(ratio <= 1))
      continue;
    const bool turned = shot->stop_at_turn && to.w <= 0;
    if (turned)
      end_on((crossing){steps, *at, NAN}, &h, &to);
    const bool arrived = direction * (to.x - shot->level) >= 0;
    if (arrived)
      end_on((crossing){steps, *at, shot->level}, &h, &to);
    at->length = shot->from_behind ? previous : h;
    if (!record(shot->orbit, *at))
      break;
    *at = to;
    at->length = shot->from_behind ? previous = -h : 0;
    if (arrived || turned)
      return arrived ? OVS_SHOT_AT_LEVEL : OVS_SHOT_TURNED;
  }
  return OVS_SHOT_LOST;
}

static void reverse_from(ovs_orbit *orbit, size_t first) {
  for (size_t i = first, j = orbit->count - 1; i < j; i++, j--) {
    const ovs_phase_point point = orbit->points[i];
    orbit->points[i] = orbit->points[j];
    orbit->points[j] = point;
  }
}

ovs_shot_outcome ovs_shoot(const ovs_oscillator *oscillator, ovs_shot shot, ovs_phase_point *last) {
  /* A backward shot that joins a forward one replaces the point at which they meet. */
  if (shot.orbit && shot.orbit->count > 0)
    shot.orbit->count--;
  const size_t first = shot.orbit ? shot.orbit->count : 0;
  stepper steps;
  *last = start(oscillator, shot.from_behind);
  const ovs_shot_outcome outcome =
      stepper_create(&steps, oscillator) ? march(&steps, &shot, last) : OVS_SHOT_LOST;
  stepper_destroy(&steps);
  if (!record(shot.orbit, *last))
    return OVS_SHOT_LOST;
  if (shot.orbit && shot.from_behind)
    reverse_from(shot.orbit, first);
  return outcome;
}

ovs_phase_point *ovs_orbit_sample(const ovs_oscillator *oscillator, const ovs_orbit *orbit,
                                  const double *fractions, size_t count) {
  stepper steps;
  ovs_phase_point *samples =
      stepper_create(&steps, oscillator) ? calloc(orbit->count * count, sizeof *samples) : NULL;
  for (size_t i = 0; samples && i + 1 < orbit->count; i++) {
    const ovs_phase_point from = orbit->points[i];
    double error[2];
    for (size_t j = 0; j < count; j++)
      samples[i * count + j] = fractions[j] == 0 ? from
                               : fractions[j] == 1
                                   ? orbit->points[i + 1]
                                   : step(&steps, from, fractions[j] * from.length, error);
  }
  stepper_destroy(&steps);
  return samples;
}
