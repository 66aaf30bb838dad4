#include "experiments/catalogue/catalogue.h"

#include <string.h>

#include "io/text.h"

/* With jumps in the data the Fourier solver is second order in space. */
#define SLUG_1D                                                                                    \
  .recipe = {OVS_BY_FOURIER, {8192, 16384}, {5000, 10000}, true},                                  \
  .second_recipe = {OVS_BY_ACCURATE, {800, 1600}}, .cells = 16384, .quantum = 1e-8

/* Fronts ten times as wide, but jumps inside cells, whose error does not extrapolate. */
#define WIDE_SLUG_1D                                                                               \
  .recipe = {OVS_BY_FOURIER, {16384, 32768}, {1500, 3000}},                                        \
  .second_recipe = {OVS_BY_ACCURATE, {800, 1600}}, .cells = 4096, .quantum = 1e-8

/* The paper's scheme is first order in time, so its step falls fourfold as the mesh is halved. */
#define RICHARDS_1D(paper_cells, paper_steps)                                                      \
  .recipe = {OVS_BY_ACCURATE, {800, 1600}},                                                        \
  .second_recipe = {OVS_BY_PAPER,                                                                  \
                    {paper_cells, 2 * (paper_cells)},                                              \
                    {paper_steps, 4 * (paper_steps)},                                              \
                    true},                                                                         \
  .cells = 16384, .quantum = 1e-8

static const char IN_THE_CASE[] = "the formula under [exact]";

static const ovs_plateau_probe SQUARE_PLATEAUS[] = {
    {"plateau", OVS_Z, 0, 0.85}, {"basin", OVS_Z, 0.85, 0}, {"plateau_x", OVS_X, 0, 0.85}, {0}};

const ovs_entry ovs_catalogue[] = {
    {"kao-linear", IN_THE_CASE, .points = 257, .tolerance = 1e-5, .cells = 4096,
     .published = {{"l1", 8.36e-8, 256}}},
    {"cubic-wave", IN_THE_CASE, .front = {-0.1, OVS_TOP}, .points = 201, .tolerance = 1e-5,
     .cells = 4096},
    {"kao-smooth", .front = {0.45, OVS_BOTTOM}, .points = 401, .tolerance = 1e-4,
     .recipe = {OVS_BY_FOURIER, {4096, 8192}, {2000, 4000}},
     .second_recipe = {OVS_BY_ACCURATE, {800, 1600}}, .cells = 8192, .quantum = 1e-10,
     .published = {{"l1", 2.09e-4, 256}, {"l1", 1.74e-6, 2048}}},
    {"kao-riemann-1", .front = {0.35, OVS_TOP}, .points = 401, .tolerance = 1e-4, SLUG_1D,
     .published = {{"plateau", 0.698, 0}}},
    {"kao-riemann-2", .front = {0.35, OVS_TOP}, .points = 401, .tolerance = 1e-4, SLUG_1D},
    {"kao-riemann-3", .front = {0.35, OVS_TOP}, .points = 401, .tolerance = 1e-4, SLUG_1D},
    {"example1", .front = {0.5, OVS_TOP}, .points = 401, .tolerance = 1e-4, SLUG_1D},
    {"example2", .front = {0.275, OVS_BOTTOM}, .points = 401, .tolerance = 1e-4,
     RICHARDS_1D(2000, 8000)},
    {"example3-2-z", .front = {0.5, OVS_TOP}, .points = 401, .tolerance = 1e-4, WIDE_SLUG_1D},
    {"example3-2-x", .front = {0.5, OVS_TOP}, .points = 401, .tolerance = 1e-4, WIDE_SLUG_1D},
    {"finger-1d", .front = {0.2255, OVS_BOTTOM}, .points = 401, .tolerance = 1e-3,
     RICHARDS_1D(2000, 8000)},
    {"celia", .front = {0.4, OVS_BOTTOM}, .points = 201, .tolerance = 1e-3,
     RICHARDS_1D(1000, 4000)},
    {"tracy", "the series of Tracy's paper, summed in reference/exact.c", .points = 65,
     .tolerance = 1e-4, .cells = 256},
    {"example3-1", .points = 129, .tolerance = 5e-3,
     .recipe = {OVS_BY_FOURIER, {640, 864}, {1650, 3000}}, .cells = 1024, .quantum = 1e-4},
    {"cylinder", .points = 129, .tolerance = 5e-3,
     .recipe = {OVS_BY_FOURIER, {1024, 1536}, {600, 800}, true}, .cells = 1024, .quantum = 1e-4},
    {"square", .points = 129, .tolerance = 5e-3,
     .recipe = {OVS_BY_FOURIER, {768, 1024}, {400, 600}}, .cells = 1024, .quantum = 1e-4},
    {"sharp-square", .points = 201, .tolerance = 5e-3,
     .recipe = {OVS_BY_FOURIER, {1600, 2048}, {300, 400}}, .plateaus = SQUARE_PLATEAUS,
     .cells = 2048, .quantum = 1e-3},
    {"finger", .points = 101, .tolerance = 1e-2, .recipe = {OVS_BY_ACCURATE, {128, 192}},
     .cells = 512, .quantum = 2e-4},
    {0}};

ovs_status ovs_catalogue_find(const char *name, const ovs_entry **entry, ovs_error *error) {
  ovs_nearest nearest = {.typed = name};
  for (*entry = ovs_catalogue; (*entry)->name; ++*entry) {
    if (strcmp((*entry)->name, name) == 0)
      return OVS_OK;
    ovs_nearest_offer(&nearest, (*entry)->name);
  }
  if (nearest.best)
    return OVS_FAIL(error, OVS_BAD_INPUT, "%s is not in the catalogue; did you mean %s?", name,
                    nearest.best);
  return OVS_FAIL(error, OVS_BAD_INPUT,
                  "%s is not in the catalogue; `overshoot verify --list` names its problems", name);
}
