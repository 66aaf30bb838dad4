#include "experiments/paper/item.h"

enum { START, COLUMN, FINGER, CONVERGED_COLUMN, CONVERGED_FINGER };
enum { CELLS = 3500 }; /* in which the axis is read */

static const paper_run_plan plans[] = {
    RUN("t = 0", "finger", NULL, OVS_INITIAL_STATE, .cost = 1, .quick = POINTS(61 61)),
    RUN("1D", "finger-1d", NULL, .cost = 2),
    RUN("2D", "finger", NULL, .cost = 110, .quick = POINTS(61 61)),
    RUN("1D, accurate", "finger-1d", ACCURATE(401), .cost = 2),
    RUN("2D, accurate", "finger", ACCURATE(129 161), .cost = 5, .quick = POINTS(41 61))};

static double along_axis(const paper_run *run, double z) {
  const ovs_problem *p = &run->c->problem;
  return ovs_solution_at(&run->solution, (p->lower[OVS_X] + p->upper[OVS_X]) / 2, z);
}

static double height_of(const paper_run *run, int cell) {
  return run->c->problem.upper[OVS_Z] * ((double)cell / CELLS);
}

static double half_wet(const paper_run *run) {
  return (run->c->ahead + run->c->behind) / 2;
}

/* The lowest z at which the finger's axis is half wet. */
static double tip(const paper_run *run) {
  for (int k = 0; k <= CELLS; k++)
    if (along_axis(run, height_of(run, k)) > half_wet(run))
      return height_of(run, k);
  return NAN;
}

static double fall_along_tail(const paper_run *run) {
  return run->c->behind - ovs_probe_value(run, "tail");
}

/* The largest rise of u on the way down the axis: 0 for a profile without overshoot. */
static double overshoot(const paper_run *run) {
  double lowest = INFINITY, rise = 0;
  for (int k = CELLS; k >= 0; k--) {
    const double u = along_axis(run, height_of(run, k));
    lowest = ovs_smaller(lowest, u);
    if (!(u < half_wet(run)))
      rise = ovs_larger(rise, u - lowest);
  }
  return rise;
}

static void plot_axis(ovs_plot *plot, const paper_run *run) {
  ovs_plot_data(plot, "axis", "z u");
  for (int k = 0; k <= CELLS; k++)
    OVS_PLOT_ROW(plot, height_of(run, k), along_axis(run, height_of(run, k)));
}

static void draw(ovs_section *s, const paper_run *runs) {
  ovs_plot *plot = ovs_section_plot(s, "fig13", "fig13");
  ovs_plot_field(plot, "field", &runs[START].solution, 400);
  ovs_plot_field(plot, "field", &runs[FINGER].solution, 400);
  ovs_plot_mesh(plot, "mesh", &runs[FINGER].solution, 67);
  ovs_plot_profile(plot, "profile", &runs[COLUMN].solution);
  ovs_plot_profile(plot, "profile", &runs[CONVERGED_COLUMN].solution);
  plot_axis(plot, &runs[FINGER]);
  plot_axis(plot, &runs[CONVERGED_FINGER]);
  ovs_section_draw(s, plot);
}

static void report(ovs_section *s, const paper_run *runs) {
  draw(s, runs);
  const paper_run *finger = &runs[FINGER], *converged = &runs[CONVERGED_FINGER];
  const double smallest = ovs_solution_smallest_cell(&finger->solution);
  const double top = finger->c->problem.upper[OVS_Z];
  if (!(smallest > 0))
    ovs_section_fail(s, "the finger's mesh is tangled");
  json_t *claim = ovs_claim_bound(s, "A single finger forms", "its length in metres",
                                  top - tip(finger), OVS_ABOVE, 0.06, "the width of the inlet");
  ovs_claim_compare(claim, NAN, NULL, top - tip(converged));
  ovs_claim_note(claim,
                 PHRASE("The mesh is untangled: its smallest cell is %.2g of the mean.", smallest));
  claim = ovs_claim_bound(s, "The overshoot is lower in 2D than in 1D",
                          "the overshoot in 1D less that on the finger's axis",
                          overshoot(&runs[COLUMN]) - overshoot(finger), OVS_ABOVE, 0, "");
  ovs_claim_compare(claim, NAN, NULL, overshoot(&runs[CONVERGED_COLUMN]) - overshoot(converged));
  ovs_claim_note(claim, PHRASE("Overshoot is the largest rise of u toward the tip: %.3f in 1D, and "
                               "%.3f in 2D, where the finger loses water sideways and slows down.",
                               overshoot(&runs[COLUMN]), overshoot(finger)));
  claim = ovs_claim_bound(s, "In 2D the saturation falls along the tail",
                          "its fall over the first 5 cm", fall_along_tail(finger), OVS_ABOVE, 0.01,
                          "about the least that a plot of u shows");
  ovs_claim_compare(claim, NAN, NULL, fall_along_tail(converged));
  ovs_claim_note(claim, PHRASE("In 1D the fall is %.4f.", fall_along_tail(&runs[COLUMN])));

  const ovs_problem *p = &finger->c->problem;
  const ovs_wave wave = ovs_section_wave(s, &runs[COLUMN]);
  claim = ovs_claim_not_stated(
      s, "The value of τ and the mesh's settings, and with them the 1D peak",
      ovs_peak(&runs[COLUMN]),
      PHRASE("We take τ = %g Pa s, which is %.1f τₛ, and in 2D κ = %g and a relaxation of %g s.",
             p->model.tau, p->model.tau / wave.tau_spiral, p->mesh.kappa, p->mesh.relaxation));
  ovs_claim_compare(claim, wave.peak, "traveling wave", ovs_peak(&runs[CONVERGED_COLUMN]));
}

const ovs_item ovs_fig13 = {
    "fig13",
    "Figure 13",
    "Example 4: a finger in sand",
    "Water enters 20/30 sand through an inlet 6 cm wide. Top: the initial state, and the 1D "
    "solution at t = 350 s with the 2D one along the finger's axis. Bottom: the finger at t = 350 "
    "s and its mesh, thinned. The paper's caption has the top two panels the other way round.",
    plans,
    OVS_COUNT(plans),
    report};
