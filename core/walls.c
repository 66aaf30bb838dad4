#include "core/walls.h"

#include <math.h>

enum { PLACES = 9 }; /* at which a wall or the source is watched for jumps in time */

static int wall_nodes(const ovs_grid *grid, int wall) {
  return grid->n[1 - wall / 2];
}

/* A place a share of the way along a wall; for the source, along the domain's diagonal. */
static void place_on(const ovs_solver *solver, int wall, double share, double place[2]) {
  const ovs_geometry *geometry = &solver->geometry;
  place[OVS_X] = 0;
  for (int axis = 0; axis < solver->grid.dimensions; axis++)
    place[ovs_grid_axis(&solver->grid, axis)] =
        geometry->lower[axis] + geometry->length[axis] * (axis == wall / 2 ? wall % 2 : share);
}

static double field_on(const ovs_solver *solver, const ovs_field *field, int wall, double share,
                       double time) {
  double place[2];
  place_on(solver, wall, share, place);
  return ovs_geometry_sample(&solver->geometry, field, place, time);
}

static double size_of(const ovs_solver *solver, const ovs_field *field, int wall) {
  double size = 0;
  for (int k = 0; k < 256; k++)
    size = fmax(size, fabs(field_on(solver, field, wall, fmod(k * 0.618034, 1),
                                    solver->problem.end * k / 255)));
  return size;
}

static bool is_constant(const ovs_solver *solver, const ovs_field *field, int wall) {
  const int samples = 8 * (wall_nodes(&solver->grid, wall) - 1);
  const double first = field_on(solver, field, wall, 0, 0);
  for (int k = 1; k <= samples; k++)
    if (field_on(solver, field, wall, (double)k / samples, 0) != first)
      return false;
  return field->steady;
}

static double initial_value(void *context, double x, double z, double t) {
  (void)t;
  const ovs_field *initial = context;
  return initial->at(initial->context, x, z, 0);
}

void ovs_walls_init(ovs_solver *solver) {
  ovs_grid *grid = &solver->grid;
  const ovs_field *source = &solver->problem.source;
  solver->unsteady = source->at && !source->steady;
  if (source->at)
    solver->source = ovs_grid_doubles(grid);
  if (solver->unsteady)
    solver->source_size = size_of(solver, source, OVS_SOURCE);
  for (int k = 0; k < OVS_WALLS; k++) {
    ovs_wall *wall = &solver->wall[k];
    const ovs_boundary *given =
        &solver->problem.boundary[2 * (int)ovs_grid_axis(grid, k / 2) + k % 2];
    *wall = (ovs_wall){.kind = k / 2 < grid->dimensions ? given->kind : OVS_PERIODIC};
    if (wall->kind == OVS_PERIODIC)
      continue;
    const int nodes = wall_nodes(grid, k);
    wall->value = ovs_grid_allocate(grid, sizeof(double) * (size_t)nodes);
    wall->rate = ovs_grid_allocate(grid, sizeof(double) * (size_t)nodes);
    if (wall->kind == OVS_NEUMANN || grid->exhausted)
      continue;
    wall->field =
        given->field.at ? given->field : (ovs_field){initial_value, &solver->problem.initial, true};
    wall->constant = is_constant(solver, &wall->field, k);
    wall->size = wall->field.steady ? 0 : size_of(solver, &wall->field, k);
    solver->unsteady |= !wall->field.steady;
    for (int node = 0; node < nodes; node++)
      wall->value[node] =
          node == 0 || !wall->constant ? field_on(solver, &wall->field, k, 0, 0) : wall->value[0];
  }
}

/* u_t from the cubic through the step, which never looks beyond it. */
static double rate_at(const ovs_solver *solver, const ovs_field *field, const double place[2],
                      double time, double start, double step) {
  double g[4];
  for (int k = 0; k < 4; k++)
    g[k] = ovs_geometry_sample(&solver->geometry, field, place, start + step * k / 3);
  const double s = 3 * (time - start) / step;
  const double first = g[1] - g[0], second = g[2] - 2 * g[1] + g[0];
  const double third = g[3] - g[0] - 3 * (g[2] - g[1]);
  return 3 / step * (first + second * (s - 0.5) + third * (3 * s * s - 6 * s + 2) / 6);
}

void ovs_walls_sample(const ovs_solver *solver, double time, double start, double step) {
  const ovs_grid *grid = &solver->grid;
  const double age = ovs_age(solver, time);
  for (int k = 0; k < OVS_WALLS; k++) {
    const ovs_wall *wall = &solver->wall[k];
    if (wall->kind == OVS_PERIODIC || (wall->kind == OVS_VALUE && wall->constant))
      continue;
    const int axis = k / 2, depth = k % 2 * (grid->n[axis] - 1);
    for (int node = 0; node < wall_nodes(grid, k); node++) {
      const int i = axis == 0 ? depth : node, j = axis == 0 ? node : depth;
      double place[2];
      ovs_geometry_place(&solver->geometry, j * grid->stride[1] + i, age, place);
      if (wall->kind != OVS_NEUMANN && !wall->constant)
        wall->value[node] = ovs_geometry_sample(&solver->geometry, &wall->field, place, time);
      if (wall->kind != OVS_VALUE)
        wall->rate[node] = ovs_geometry_wall_length(&solver->geometry, axis, i, j, age);
      else if (!wall->field.steady && step > 0)
        wall->rate[node] = rate_at(solver, &wall->field, place, time, start, step);
    }
  }
}

void ovs_source_sample(const ovs_solver *solver, double time) {
  const ovs_grid *grid = &solver->grid;
  for (int j = 0; solver->source && j < grid->n[1]; j++)
    for (int i = 0; i < grid->n[0]; i++) {
      const ptrdiff_t node = j * grid->stride[1] + i;
      double place[2];
      ovs_geometry_place(&solver->geometry, node, ovs_age(solver, time), place);
      solver->source[node] =
          ovs_geometry_sample(&solver->geometry, &solver->problem.source, place, time);
    }
}

/* Third differences this small leave Simpson's rule an error of about 1e-7. */
static bool is_smooth(const ovs_solver *solver, const ovs_field *field, int wall, double size,
                      double step) {
  const int places = wall == OVS_SOURCE || solver->grid.dimensions == 2 ? PLACES : 1;
  for (int place = 0; field->at && !field->steady && place < places; place++) {
    double g[5];
    for (int k = 0; k < 5; k++) {
      g[k] =
          field_on(solver, field, wall, (place + 0.5) / places, solver->ledger.time + step * k / 4);
      size = fmax(size, fabs(g[k]));
    }
    for (int k = 0; k < 2; k++)
      if (fabs(g[k + 3] - g[k] - 3 * (g[k + 2] - g[k + 1])) > 1e-4 * size)
        return false;
  }
  return true;
}

static bool all_smooth(const ovs_solver *solver, double step) {
  for (int k = 0; k < OVS_WALLS; k++)
    if (!is_smooth(solver, &solver->wall[k].field, k, solver->wall[k].size, step))
      return false;
  return is_smooth(solver, &solver->problem.source, OVS_SOURCE, solver->source_size, step);
}

static bool is_outsized(const ovs_solver *solver, const ovs_field *field, int wall, double size) {
  for (int place = 0; field->at && !field->steady && place < PLACES; place++)
    if (!(fabs(field_on(solver, field, wall, (place + 0.5) / PLACES, solver->ledger.time)) <=
          1e3 * size))
      return true;
  return false;
}

bool ovs_walls_near_pole(const ovs_solver *solver, double instant) {
  bool outsized = is_outsized(solver, &solver->problem.source, OVS_SOURCE, solver->source_size);
  for (int k = 0; k < OVS_WALLS; k++)
    outsized |= is_outsized(solver, &solver->wall[k].field, k, solver->wall[k].size);
  return outsized && !all_smooth(solver, 10 * instant);
}

double ovs_walls_horizon(const ovs_solver *solver, double step) {
  if (!solver->unsteady || all_smooth(solver, step))
    return step;
  double smooth = 0;
  for (int round = 0; round < 48; round++) {
    const double middle = (smooth + step) / 2;
    *(all_smooth(solver, middle) ? &smooth : &step) = middle;
  }
  return smooth;
}

void ovs_walls_impose(const ovs_solver *solver, int j, double value_share, double rate_share,
                      double *row) {
  for (int k = 0; k < OVS_WALLS; k++) {
    const ovs_wall *wall = &solver->wall[k];
    const ovs_stretch nodes = ovs_wall_in_row(&solver->grid, k, j);
    for (int m = 0; wall->kind == OVS_VALUE && m < nodes.count; m++)
      row[nodes.first + m] =
          value_share * wall->value[nodes.entry + m] + rate_share * wall->rate[nodes.entry + m];
  }
}

void ovs_walls_snap(const ovs_solver *solver, ovs_row row, const double *jacobian, double *u) {
  const ovs_grid *grid = &solver->grid;
  for (int k = 0; k < OVS_WALLS; k++) {
    const ovs_wall *wall = &solver->wall[k];
    const ovs_stretch nodes = ovs_wall_in_row(grid, k, row.j);
    *ovs_tally(grid, row, k) = 0;
    for (int m = 0; wall->kind == OVS_VALUE && m < nodes.count; m++) {
      const int i = nodes.first + m;
      *ovs_tally(grid, row, k) += (wall->value[nodes.entry + m] - u[i]) * jacobian[i] *
                                  ovs_grid_weight(grid, 0, i) * ovs_grid_weight(grid, 1, row.j);
      u[i] = wall->value[nodes.entry + m];
    }
  }
}

void ovs_walls_supply(const ovs_solver *solver, ovs_row row) {
  const ovs_grid *grid = &solver->grid;
  double *physical = solver->physical + row.at;
  for (int k = 0; k < OVS_WALLS; k++) {
    const ovs_wall *wall = &solver->wall[k];
    const ovs_stretch nodes = ovs_wall_in_row(grid, k, row.j);
    *ovs_tally(grid, row, k) = 0;
    if (wall->kind == OVS_VALUE || wall->kind == OVS_PERIODIC || nodes.count == 0)
      continue;
    const double *inflow = wall->value + nodes.entry;
    double inward = 1;
    if (wall->kind == OVS_NEUMANN) { /* only f(u) crosses */
      const ovs_terms terms = ovs_scratch_terms(grid, row, 0);
      ovs_table_row(&solver->table, solver->stage_u + row.at + nodes.first, nodes.count, terms);
      inflow = terms.flux[k / 2];
      inward = k % 2 ? -1 : 1;
    }
    for (int m = 0; m < nodes.count; m++) {
      const double amount = inward * inflow[m] * wall->rate[nodes.entry + m];
      physical[nodes.first + m] += amount / grid->stencil.quadrature[0];
      *ovs_tally(grid, row, k) += amount * ovs_grid_weight(grid, 1 - k / 2, nodes.entry + m);
    }
  }
  *ovs_tally(grid, row, OVS_SOURCE) = 0;
  if (!solver->source)
    return;
  const double *source = solver->source + row.at, *jacobian = solver->stage_jacobian + row.at;
  OVS_EACH(i, grid->width) physical[i] += jacobian[i] * source[i];
  *ovs_tally(grid, row, OVS_SOURCE) = ovs_grid_row_integral(grid, row.j, source, jacobian);
}
