#include "experiments/paper/item.h"

enum { UNIFORM_101, UNIFORM_401, MOVING_51, MOVING_201, CONVERGED, START };

static const paper_run_plan plans[] = {RUN("uniform, 101", "example2", UNIFORM(101)),
                                       RUN("uniform, 401", "example2", UNIFORM(401)),
                                       RUN("moving, 51", "example2", POINTS(51)),
                                       RUN("moving, 201", "example2", POINTS(201), .cost = 1),
                                       RUN("converged", "example2", ACCURATE(801), .cost = 1),
                                       RUN("t = 0", "example2", UNIFORM(401), OVS_INITIAL_STATE)};

static void plot_phase_plane(ovs_plot *plot, const ovs_solution *s) {
  ovs_plot_data(plot, "phase", "u du/dz");
  for (int j = 0; j + 1 < s->points[OVS_Z]; j++)
    OVS_PLOT_ROW(plot, (s->u[j] + s->u[j + 1]) / 2,
                 (s->u[j + 1] - s->u[j]) / (s->z[j + 1] - s->z[j]));
}

static void draw(ovs_section *s, const paper_run *runs) {
  const paper_run *converged = &runs[CONVERGED];
  const double middle = (converged->c->ahead + converged->c->behind) / 2;
  ovs_plot *plot = ovs_section_plot(s, "fig08", "fig08");
  ovs_plot_runs(plot, "runs", runs, CONVERGED);
  ovs_plot_profile(plot, "start", &runs[START].solution);
  for (int k = 0; k < CONVERGED; k++)
    plot_phase_plane(plot, &runs[k].solution);
  const double front = ovs_solution_front(&converged->solution, middle, OVS_BOTTOM);
  ovs_wave_profile wave = ovs_section_trace(s, converged);
  ovs_plot_data(plot, "wave", "z u du/dz");
  for (size_t k = 0; k < wave.count; k++)
    OVS_PLOT_ROW(plot, front + wave.z[k], wave.u[k], wave.slope[k]);
  ovs_wave_profile_free(&wave);
  ovs_section_draw(s, plot);
}

static void report(ovs_section *s, const paper_run *runs) {
  draw(s, runs);
  double error[CONVERGED];
  ovs_section_table(s, "Mesh|Peak|L1 distance from the converged profile");
  for (int k = 0; k < CONVERGED; k++) {
    error[k] = ovs_distance(&runs[k], &runs[CONVERGED]);
    ovs_section_row(s, "%s|%.5f|%.1e", plans[k].label, ovs_peak(&runs[k]), error[k]);
  }
  ovs_claim_bound(
      s, "Both kinds of mesh improve as they are refined",
      "the larger ratio of a fine mesh's L1 error to the coarse one's",
      ovs_larger(error[UNIFORM_401] / error[UNIFORM_101], error[MOVING_201] / error[MOVING_51]),
      OVS_BELOW, 1, "");
  ovs_claim_bound(s, "201 moving points are as good as 401 uniform ones",
                  "the ratio of their L1 errors", error[MOVING_201] / error[UNIFORM_401], OVS_BELOW,
                  2, "we read \"comparable\" as at most twice the error");

  const double wave = ovs_section_wave(s, runs).peak, converged = ovs_peak(&runs[CONVERGED]);
  const double ours = ovs_peak(&runs[MOVING_201]);
  json_t *claim = ovs_claim_bound(s, "201 moving points almost coincide with the wave",
                                  "the relative gap between their peaks", fabs(ours / wave - 1),
                                  OVS_BELOW, 0.02, "about two line widths in a plot of u");
  ovs_claim_note(claim, PHRASE("The peaks are %.5f and %.5f.", ours, wave));
  claim = ovs_claim_bound(
      s, "Refinement leads to the wave", "the gap between the converged peak and the wave's",
      fabs(converged - wave), OVS_BELOW, 1e-3, "a hundred times the converged peak's own error");
  ovs_claim_compare(claim, NAN, NULL, fabs(converged - wave));
  ovs_claim_cause(claim, PHRASE("At t = 12 the front has not yet settled into the wave: its "
                                "converged peak is %.5f, and the wave's %.5f. More time closes "
                                "that gap; more points do not.",
                                converged, wave));
  claim = ovs_claim_not_stated(s, "The value of τ, and with it the peak", ours,
                               "We take τ = 0.5, the largest of Figure 1.");
  ovs_claim_compare(claim, wave, "traveling wave", converged);
}

const ovs_item ovs_fig8 = {
    "fig8",
    "Figure 8",
    "Example 2: a wetting front",
    "Profiles at t = 12 (left) and their phase planes (right). The traveling wave is laid over the "
    "converged front. On 201 moving points the slope wiggles where it is extreme: the paper's "
    "monitor vanishes at an inflection, and the mesh is rough there.",
    plans,
    OVS_COUNT(plans),
    report};
