/* Error against time. A method climbs its own ladder of sizes on one thread; each rung is one run,
 * measured against the catalogue's converged values. Its seconds are CPU time, as a single run has
 * no repeats to outvote a disturbance.
 *
 *   ovs_ladder ladders[OVS_METHODS];
 *   OVS_TRY(ovs_ladders_climb("example1", 1.0, progress, ladders, error));
 *   return ovs_ladders_plot(ladders, "example1", directory, "error-time", NULL, error); */
#ifndef OVS_EXPERIMENTS_BENCH_LADDER_H
#define OVS_EXPERIMENTS_BENCH_LADDER_H

#include "experiments/bench/trial.h"

enum { OVS_MAX_RUNGS = 64 };

typedef struct {
  int count;
  ovs_rung rungs[OVS_MAX_RUNGS]; /* by rising size */
} ovs_ladder;

/* Climbs with each method until a run takes over `seconds` or the reference can tell no more. That
 * costs about 15 times `seconds` in all. `problem` is "example1" (plateau and basin) or "cylinder"
 * (the maximum). `progress` may be NULL. */
ovs_status ovs_ladders_climb(const char *problem, double seconds, const ovs_progress *progress,
                             ovs_ladder ladders[OVS_METHODS], ovs_error *error);

/* The first rung within `target` whose finer rungs all are too, or NULL: an error that dips under
 * the target only as it changes sign does not count. */
const ovs_rung *ovs_ladder_reach(const ovs_ladder *ladder, double target);

/* Draws DIRECTORY/NAME.png and .pdf; `stamp`, unless NULL, is a note for the corner. */
ovs_status ovs_ladders_plot(const ovs_ladder ladders[OVS_METHODS], const char *problem,
                            const char *directory, const char *name, const char *stamp,
                            ovs_error *error);

/* One method on one problem, as the search sees it. `run` fills the rung whatever its status. */
typedef struct {
  ovs_status (*run)(const void *context, int size, long steps, ovs_rung *rung, ovs_error *error);
  const void *context;
  int first_size;     /* a power of two */
  bool sets_steps;    /* the search chooses the steps too, as the Fourier solver needs */
  double floor;       /* errors below this mean nothing */
  bool stands_for_2d; /* a 1D run chooses for a 2D one, which costs `size` times as much */
} ovs_climber;

typedef struct {
  const ovs_contest *contest;
  ovs_method method;
  const ovs_progress *progress;
  int search_threads; /* for our 2D runs while a size is sought; they change no bit of the error */
} ovs_entrant;

/* Borrows `entrant`. */
ovs_climber ovs_entrant_climber(const ovs_entrant *entrant);

/* The entrant's run at the size and steps of `rung`. */
ovs_trial ovs_entrant_trial(const ovs_entrant *entrant, const ovs_rung *rung);

/* Moves `rung`, a run within `target`, up to the first size that counts by the rule below. */
ovs_status ovs_confirm_size(const ovs_climber *climber, double target, double seconds,
                            ovs_rung *rung, ovs_error *error);

/* The quickest run within `target`. A size counts only if every size up to half again as large is
 * within the target too; where the search sets the steps, that is every even size with no prime
 * factor above 5, and the steps are then cut down to the first miss. Fails if the target is still
 * missed when a run takes over `seconds`. */
ovs_status ovs_quickest_run(const ovs_climber *climber, double target, double seconds,
                            ovs_rung *best, ovs_error *error);

#endif
