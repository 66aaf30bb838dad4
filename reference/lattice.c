#include "reference/lattice.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { STENCIL = 6, COARSEST = 8 };

static size_t row_length(const ovs_lattice *grid) {
  return grid->dimensions == 2 ? (size_t)grid->cells + 1 : 1;
}

size_t ovs_lattice_size(const ovs_lattice *grid) {
  return row_length(grid) * ((size_t)grid->cells + 1);
}

ovs_status ovs_lattice_allocate(ovs_lattice *grid, ovs_error *error) {
  grid->u = calloc(ovs_lattice_size(grid), sizeof *grid->u);
  return grid->u ? OVS_OK : OVS_OUT_OF_MEMORY(error);
}

static double spacing(const ovs_lattice *grid, ovs_axis axis) {
  return (grid->upper[axis] - grid->lower[axis]) / grid->cells;
}

ovs_point ovs_lattice_node(const ovs_lattice *grid, size_t node) {
  const size_t i = node % row_length(grid), j = node / row_length(grid);
  const double x = grid->lower[OVS_X] + (double)i * spacing(grid, OVS_X);
  const double z = grid->lower[OVS_Z] + (double)j * spacing(grid, OVS_Z);
  return (ovs_point){grid->dimensions == 2 ? fmin(x, grid->upper[OVS_X]) : 0,
                     fmin(z, grid->upper[OVS_Z]), grid->u[node]};
}

/* Lagrange's weights at `position`, counted in cells, for the nodes from `first`. */
typedef struct {
  size_t first;
  double weight[STENCIL];
} stencil;

static stencil stencil_at(double position, int cells) {
  static const double divisor[STENCIL] = {-120, 24, -12, 12, -24, 120};
  const double inside = fmin(fmax(position, 0), cells);
  const double first = fmin(fmax(floor(inside) - 2, 0), cells + 1 - STENCIL);
  stencil s = {.first = (size_t)first};
  for (int i = 0; i < STENCIL; i++) {
    s.weight[i] = 1 / divisor[i];
    for (int j = 0; j < STENCIL; j++)
      s.weight[i] *= j == i ? 1 : inside - first - j;
  }
  return s;
}

static double apply(const stencil *s, const double *u, size_t stride) {
  double sum = 0;
  for (size_t i = 0; i < STENCIL; i++)
    sum += s->weight[i] * u[(s->first + i) * stride];
  return sum;
}

double ovs_lattice_at(void *grid, double x, double z, double t) {
  (void)t;
  const ovs_lattice *g = grid;
  const stencil up = stencil_at((z - g->lower[OVS_Z]) / spacing(g, OVS_Z), g->cells);
  if (g->dimensions == 1)
    return apply(&up, g->u, 1);
  const stencil across = stencil_at((x - g->lower[OVS_X]) / spacing(g, OVS_X), g->cells);
  double sum = 0;
  for (size_t j = 0; j < STENCIL; j++)
    sum += up.weight[j] * apply(&across, g->u + (up.first + j) * row_length(g), 1);
  return sum;
}

static double share_of_cell(size_t node, size_t cells) {
  static const double gregory[3] = {9.0 / 24, 28.0 / 24, 23.0 / 24};
  const size_t from_edge = node < cells - node ? node : cells - node;
  return from_edge < 3 ? gregory[from_edge] : 1;
}

double ovs_lattice_integral(const ovs_lattice *grid) {
  const size_t cells = (size_t)grid->cells, nx = row_length(grid);
  double sum = 0;
  for (size_t node = 0; node < ovs_lattice_size(grid); node++)
    sum += grid->u[node] * share_of_cell(node / nx, cells) *
           (nx > 1 ? share_of_cell(node % nx, cells) * spacing(grid, OVS_X) : 1);
  return sum * spacing(grid, OVS_Z);
}

ovs_status ovs_lattice_solution(const ovs_lattice *grid, int stride, ovs_solution *solution,
                                ovs_error *error) {
  const int nz = grid->cells / stride + 1, nx = grid->dimensions == 2 ? nz : 1;
  OVS_TRY(ovs_solution_create(solution, nx, nz, error));
  for (size_t i = 0; i < ovs_solution_size(solution); i++) {
    const size_t node = (i / (size_t)nx * row_length(grid) + i % (size_t)nx) * (size_t)stride;
    const ovs_point point = ovs_lattice_node(grid, node);
    solution->x[i] = point.x;
    solution->z[i] = point.z;
    solution->u[i] = point.u;
  }
  return OVS_OK;
}

/* The text. Nodes are visited from the coarsest grid to the finest, and each is predicted from
 * those before it. Its correction is a whole number of quanta: 0 wherever u is smooth, and the same
 * all along a level front. Each word is the change from the last correction, or "=N" for N nodes
 * with no change. */
typedef struct {
  double *known;
  const double *wanted; /* NULL when decoding */
  double quantum;
  long correction, run;
  FILE *out;
  const char *in; /* NULL after a fault */
} coder;

static void write_correction(coder *c, double missing) {
  const long last = c->correction;
  if (fabs(missing) <= 1)
    c->correction = 0;
  else if (fabs(missing - (double)last) > 1)
    c->correction = lround(missing);
  if (c->correction == last) {
    c->run++;
    return;
  }
  if (c->run)
    fprintf(c->out, "=%ld ", c->run);
  fprintf(c->out, "%ld ", c->correction - last);
  c->run = 0;
}

static void read_correction(coder *c) {
  if (c->run > 0 || !c->in) {
    c->run--;
    return;
  }
  const bool is_run = *c->in == '=';
  char *end = NULL;
  const long number = strtol(c->in + is_run, &end, 10);
  c->in = *end == ' ' ? end + 1 : NULL;
  if (is_run)
    c->run = number - 1;
  else
    c->correction += number;
}

static void code_node(coder *c, size_t node, double predicted) {
  if (c->wanted)
    write_correction(c, (c->wanted[node] - predicted) / c->quantum);
  else
    read_correction(c);
  c->known[node] = predicted + (double)c->correction * c->quantum;
}

static void code_grid(coder *c, const ovs_lattice *grid) {
  const size_t cells = (size_t)grid->cells, nx = row_length(grid);
  for (size_t j = 0; j <= cells; j += cells / COARSEST)
    for (size_t i = 0; i < nx; i += cells / COARSEST)
      code_node(c, j * nx + i, 0);
  for (size_t gap = cells / COARSEST; gap > 1; gap /= 2) {
    const int coarse = (int)(cells / gap);
    for (size_t i = gap / 2; i < nx; i += gap) {
      const stencil across = stencil_at((double)i / (double)gap, coarse);
      for (size_t j = 0; j <= cells; j += gap)
        code_node(c, j * nx + i, apply(&across, c->known + j * nx, gap));
    }
    for (size_t j = gap / 2; j < cells; j += gap) {
      const stencil up = stencil_at((double)j / (double)gap, coarse);
      for (size_t i = 0; i < nx; i += gap / 2)
        code_node(c, j * nx + i, apply(&up, c->known + i, gap * nx));
    }
  }
}

char *ovs_lattice_encode(const ovs_lattice *grid, double quantum) {
  char *text = NULL;
  size_t length = 0;
  coder c = {.known = calloc(ovs_lattice_size(grid), sizeof(double)),
             .wanted = grid->u,
             .quantum = quantum};
  if (c.known && (c.out = open_memstream(&text, &length))) {
    code_grid(&c, grid);
    if (c.run)
      fprintf(c.out, "=%ld ", c.run);
    fclose(c.out);
  }
  free(c.known);
  return text;
}

bool ovs_lattice_decode(ovs_lattice *grid, double quantum, const char *text) {
  coder c = {.known = grid->u, .quantum = quantum, .in = text};
  code_grid(&c, grid);
  return c.in && *c.in == '\0' && c.run == 0;
}
