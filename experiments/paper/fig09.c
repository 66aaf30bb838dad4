#include "experiments/paper/item.h"

enum { CENTRAL_51, LLFR_51, CENTRAL_81, LLFR_81, PANELS };

static const paper_run_plan plans[] = {
    RUN("central, 51²", "example3-1", POINTS(51 51) FLUX(central), .cost = 1),
    RUN("LLFR, 51²", "example3-1", POINTS(51 51) FLUX(llfr), .cost = 1),
    RUN("central, 81²", "example3-1", POINTS(81 81) FLUX(central), .cost = 3),
    RUN("LLFR, 81²", "example3-1", POINTS(81 81) FLUX(llfr), .cost = 3)};

/* From bottom to top the true solution rises once and falls once, so any dip is an oscillation.
 * This is the depth of the deepest along the mesh's columns. */
static double deepest_dip(const ovs_solution *s) {
  const int nx = s->points[OVS_X], nz = s->points[OVS_Z];
  double deepest = 0;
  for (int k = 0; k < nx * nz; k++) {
    double below = s->u[k], above = s->u[k];
    for (int other = k % nx; other < nx * nz; other += nx) {
      double *side = other < k ? &below : &above;
      *side = fmax(*side, s->u[other]);
    }
    deepest = ovs_larger(deepest, fmin(below, above) - s->u[k]);
  }
  return deepest;
}

static void report(ovs_section *s, const paper_run *runs) {
  ovs_plot *plot = ovs_section_plot(s, "fig09", "fig09");
  const char *labels[PANELS];
  double dip[PANELS];
  ovs_section_table(s, "Run|Maximum|Deepest dip");
  for (int k = 0; k < PANELS; k++) {
    labels[k] = plans[k].label;
    dip[k] = deepest_dip(&runs[k].solution);
    ovs_plot_field(plot, "field", &runs[k].solution, 300);
    ovs_plot_mesh(plot, "mesh", &runs[k].solution, 80);
    ovs_section_row(s, "%s|%.5f|%.1e", labels[k], ovs_height(&runs[k]), dip[k]);
  }
  ovs_section_row(s, "converged|%.5f|", ovs_reference_value("example3-1", "max").value);
  ovs_plot_texts(plot, "heading", labels, PANELS);
  ovs_section_draw(s, plot);

  const char *measure = "the deepest dip along a column of the mesh";
  const char *visible = "about the least that a plot of u shows";
  ovs_claim_bound(s, "The central flux oscillates on 51² points", measure, dip[CENTRAL_51],
                  OVS_ABOVE, 0.01, visible);
  ovs_claim_bound(s, "LLFR is smoother there", "its deepest dip over that of the central flux",
                  dip[LLFR_51] / dip[CENTRAL_51], OVS_BELOW, 1, "");
  ovs_claim_bound(s, "The central flux does not oscillate on 81² points", measure, dip[CENTRAL_81],
                  OVS_BELOW, 0.01, visible);
  ovs_claim_bound(
      s, "On 81² points the two fluxes are very close", "their L1 distance as a share of the mass",
      ovs_distance(&runs[CENTRAL_81], &runs[LLFR_81]) / runs[LLFR_81].record.statistics.mass,
      OVS_BELOW, 0.02, "as much as moving the outline by half a line's width");
}

const ovs_item ovs_fig9 = {"fig9",
                           "Figure 9",
                           "Example 3-1: no dynamic capillary pressure",
                           "A disc at t = 0.5 with τ = 0: contours of u at steps of 0.1 (top) and "
                           "the moving meshes (bottom).",
                           plans,
                           OVS_COUNT(plans),
                           report};
