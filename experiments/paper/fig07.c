#include "experiments/paper/item.h"

#define SMOOTHING(sigma, relaxation)                                                               \
  RUN("σ = " #sigma ", relaxation " #relaxation, "example1",                                       \
      POINTS(101) "mesh.sigma=" #sigma "; mesh.relaxation=" #relaxation, OVS_TRAJECTORIES)

enum { MESHES = 3 };

static const paper_run_plan plans[MESHES] = {SMOOTHING(0, 0.1), SMOOTHING(2, 0.1), SMOOTHING(2, 1)};

/* The root mean square of the second difference in time of the nodes' places: 0 for lines. */
static double roughness(const paper_run *run) {
  const size_t rows = run->record.rows, columns = run->record.columns;
  const double *z = run->samples;
  double sum = 0, count = 0;
  for (size_t k = columns; k + columns < rows * columns; k++)
    if (k % columns > 0) {
      sum += pow(z[k + columns] - 2 * z[k] + z[k - columns], 2);
      count++;
    }
  return sqrt(sum / count);
}

static void report(ovs_section *s, const paper_run *runs) {
  ovs_plot *plot = ovs_section_plot(s, "fig07", "fig07");
  const char *labels[MESHES];
  for (int k = 0; k < MESHES; k++) {
    labels[k] = plans[k].label;
    ovs_plot_samples(plot, "paths", "t, then z of each node", &runs[k]);
  }
  ovs_plot_texts(plot, "heading", labels, MESHES);
  ovs_plot_number(plot, "nodes", runs->c->problem.mesh.points[OVS_Z]);
  ovs_section_draw(s, plot);

  static const char *const claims[] = {"Smoothing in space calms the trajectories",
                                       "A longer relaxation calms them further"};
  for (int k = 0; k < 2; k++) {
    const double before = roughness(&runs[k]), after = roughness(&runs[k + 1]);
    json_t *claim = ovs_claim_bound(s, claims[k], "their roughness, after over before",
                                    after / before, OVS_BELOW, 1, "");
    ovs_claim_note(claim, PHRASE("Roughness is the root mean square of the second difference of "
                                 "a node's place over 100 equal times; it goes from %.1e to %.1e.",
                                 before, after));
  }
}

const ovs_item ovs_fig7 = {"fig7",
                           "Figure 7",
                           "Example 1: mesh trajectories",
                           "The paths of 101 nodes without smoothing, with smoothing, and with a "
                           "mesh that relaxes ten times as slowly.",
                           plans,
                           MESHES,
                           report};
