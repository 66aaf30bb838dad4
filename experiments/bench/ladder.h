/* Error against time. A method climbs its own ladder of sizes on one thread; each rung is one run,
 * timed and measured against the catalogue's converged values. Nothing else should run meanwhile.
 *
 *   ovs_ladder ladders[OVS_METHODS];
 *   OVS_TRY(ovs_ladders_climb("example1", 1.0, ladders, error));
 *   return ovs_ladders_plot(ladders, "example1", directory, "error-time", error); */
#ifndef OVS_EXPERIMENTS_BENCH_LADDER_H
#define OVS_EXPERIMENTS_BENCH_LADDER_H

#include "core/error.h"

typedef enum {
  OVS_PAPER_UNIFORM, /* the paper's scheme with the case's own settings, on a fixed mesh */
  OVS_PAPER_MOVING,  /* the same on a moving mesh */
  OVS_ACCURATE_DEFAULT,
  OVS_FOURIER,
  OVS_METHODS
} ovs_method;

/* "paper, uniform", "paper, moving", "accurate", "Fourier". */
const char *ovs_method_name(ovs_method method);

typedef struct {
  int size; /* points along each axis; cells for the Fourier solver */
  long steps;
  double error; /* the largest over the problem's quantities; infinite if the run failed */
  double seconds;
} ovs_rung;

enum { OVS_MAX_RUNGS = 64 };

typedef struct {
  int count;
  ovs_rung rungs[OVS_MAX_RUNGS]; /* by rising size */
} ovs_ladder;

/* Climbs with each method until a run takes over `seconds` or the reference can tell no more. That
 * costs about 12 times `seconds` in all. `problem` is "example1" (plateau and basin) or "cylinder"
 * (the maximum). */
ovs_status ovs_ladders_climb(const char *problem, double seconds, ovs_ladder ladders[OVS_METHODS],
                             ovs_error *error);

/* The first rung within `target` whose finer rungs all are too, or NULL: an error that dips under
 * the target only as it changes sign does not count. */
const ovs_rung *ovs_ladder_reach(const ovs_ladder *ladder, double target);

/* Draws DIRECTORY/NAME.png and .pdf. */
ovs_status ovs_ladders_plot(const ovs_ladder ladders[OVS_METHODS], const char *problem,
                            const char *directory, const char *name, ovs_error *error);

#endif
