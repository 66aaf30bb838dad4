#include "experiments/paper/item.h"

enum { ALONG_Z, ALONG_X, CONVERGED_Z, CONVERGED_X };

static const paper_run_plan plans[] = {RUN("along z", "example3-2-z", NULL),
                                       RUN("along x", "example3-2-x", NULL),
                                       RUN("converged along z", "example3-2-z", ACCURATE(601)),
                                       RUN("converged along x", "example3-2-x", ACCURATE(601))};

static void report(ovs_section *s, const paper_run *runs) {
  const ovs_wave along_z = ovs_section_wave(s, &runs[ALONG_Z]);
  const ovs_wave along_x = ovs_section_wave(s, &runs[ALONG_X]);
  ovs_plot *plot = ovs_section_plot(s, "fig10", "fig10");
  ovs_plot_runs(plot, "runs", runs, OVS_COUNT(plans));
  ovs_plot_number(plot, "plateau", along_z.plateau);
  ovs_section_draw(s, plot);

  json_t *claim =
      ovs_claim_number(s, "Along z a plateau of 0.97 appears", ovs_paper.plateau_along_z,
                       ovs_height(&runs[ALONG_Z]), ovs_as_printed(2));
  ovs_claim_compare(claim, along_z.plateau, "traveling wave", ovs_peak(&runs[CONVERGED_Z]));
  ovs_claim_note(claim, "At t = 0.5 the plateau is still too narrow to reach the wave's height.");
  claim = ovs_claim_bound(s, "Along x there is no overshoot", "the rise above the initial 0.9",
                          ovs_height(&runs[ALONG_X]) - along_x.behind, OVS_BELOW, 1e-3,
                          "finer than a plot of u can show");
  ovs_claim_note(claim, PHRASE("A plateau needs τ above %.4f here, and τ is %g.", along_x.tau_star,
                               runs[ALONG_X].c->problem.model.tau));
  ovs_claim_not_stated(s, "The mesh", NAN, "We take 301 moving points, set as in Example 1.");
}

const ovs_item ovs_fig10 = {"fig10",
                            "Figure 10",
                            "Example 3-2 in one dimension",
                            "The slug at t = 0.5 under the flux along z (left), and under the flux "
                            "along x, which has no gravity (right).",
                            plans,
                            OVS_COUNT(plans),
                            report};
