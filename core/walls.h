/* Boundary conditions and the source: the only calls to the problem's fields after the start. */
#ifndef OVS_CORE_WALLS_H
#define OVS_CORE_WALLS_H

#include "core/state.h"

void ovs_walls_init(ovs_solver *solver);

/* Samples the walls where their nodes are at `time`, within a step from `start`. */
void ovs_walls_sample(const ovs_solver *solver, double time, double start, double step);

/* Fills solver->source, if there is one. */
void ovs_source_sample(const ovs_solver *solver, double time);

/* The longest step up to `step` over which walls and source change smoothly in time. */
double ovs_walls_horizon(const ovs_solver *solver, double step);

/* Whether a wall or the source is far above its usual size, and still changes within instants. */
bool ovs_walls_near_pole(const ovs_solver *solver, double instant);

/* The nodes of a wall in row j: `count` from `first` on, which is entry `entry` of the wall. */
typedef struct {
  int first, count, entry;
} ovs_stretch;

static inline ovs_stretch ovs_wall_in_row(const ovs_grid *grid, int wall, int j) {
  if (wall < 2)
    return (ovs_stretch){wall * (grid->n[0] - 1), 1, j};
  return (ovs_stretch){0, j == wall % 2 * (grid->n[1] - 1) ? grid->n[0] : 0, 0};
}

/* Sets the fixed nodes of a row to value_share * u + rate_share * u_t. */
void ovs_walls_impose(const ovs_solver *solver, int j, double value_share, double rate_share,
                      double *row);

/* Sets the fixed nodes of a row of u, and tallies by wall the mass that this brings in. */
void ovs_walls_snap(const ovs_solver *solver, ovs_row row, const double *jacobian, double *u);

/* Adds what crosses the other walls, and the source, to a row of solver->physical; tallies it. */
void ovs_walls_supply(const ovs_solver *solver, ovs_row row);

#endif
