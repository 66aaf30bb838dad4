/* A solution between its nodes: x, z and u are quintics in the node indices (i, j). */
#include "core/solution.h"

#include <math.h>

enum { SPAN = 6 };

typedef struct {
  double along[2]; /* fractional node index, by ovs_axis */
} place;

static double period(const ovs_solution *solution, ovs_axis axis) {
  const size_t nx = (size_t)solution->points[OVS_X];
  return axis == OVS_X ? solution->x[nx - 1] - solution->x[0]
                       : solution->z[ovs_solution_size(solution) - nx] - solution->z[0];
}

/* Any node, also one beyond the seam of a periodic axis. */
static ovs_point node_at(const ovs_solution *solution, int i, int j) {
  int index[2] = {i, j};
  double shift[2] = {0, 0};
  for (ovs_axis axis = OVS_X; axis <= OVS_Z; axis++)
    if (solution->periodic[axis]) {
      const int cells = solution->points[axis] - 1;
      const int laps = (int)floor((double)index[axis] / cells);
      index[axis] -= laps * cells;
      shift[axis] = laps * period(solution, axis);
    }
  const size_t k = (size_t)index[OVS_Z] * (size_t)solution->points[OVS_X] + (size_t)index[OVS_X];
  return (ovs_point){solution->x[k] + shift[OVS_X], solution->z[k] + shift[OVS_Z], solution->u[k]};
}

typedef struct {
  int first, count;
  double weight[SPAN];
} lagrange;

static lagrange weights_at(const ovs_solution *solution, ovs_axis axis, double index) {
  const int points = solution->points[axis];
  lagrange rule = {.first = (int)floor(index) - 2, .count = points < SPAN ? points : SPAN};
  if (!solution->periodic[axis])
    rule.first = (int)fmax(0, fmin(rule.first, points - rule.count));
  for (int k = 0; k < rule.count; k++) {
    rule.weight[k] = 1;
    for (int m = 0; m < rule.count; m++)
      if (m != k)
        rule.weight[k] *= (index - rule.first - m) / (k - m);
  }
  return rule;
}

static ovs_point point_at(const ovs_solution *solution, place at) {
  const lagrange x = weights_at(solution, OVS_X, at.along[OVS_X]);
  const lagrange z = weights_at(solution, OVS_Z, at.along[OVS_Z]);
  ovs_point sum = {0};
  for (int j = 0; j < z.count; j++)
    for (int i = 0; i < x.count; i++) {
      const ovs_point node = node_at(solution, x.first + i, z.first + j);
      const double weight = x.weight[i] * z.weight[j];
      sum = (ovs_point){sum.x + weight * node.x, sum.z + weight * node.z, sum.u + weight * node.u};
    }
  return sum;
}

static place inside(const ovs_solution *solution, place at) {
  for (ovs_axis axis = OVS_X; axis <= OVS_Z; axis++)
    if (!solution->periodic[axis])
      at.along[axis] = fmax(0, fmin(at.along[axis], solution->points[axis] - 1));
  return at;
}

static place place_of(const ovs_solution *solution, size_t node) {
  const size_t nx = (size_t)solution->points[OVS_X], row = node / nx;
  return (place){{(double)(node % nx), (double)row}};
}

/* In 1D: bisects between two nodes for the point at which z, or else u, takes a value. */
static ovs_point bisect(const ovs_solution *solution, int node, bool by_z, double value) {
  const bool starts_below = (by_z ? solution->z : solution->u)[node] < value;
  double low = node, high = node + 1;
  ovs_point middle = point_at(solution, (place){{0, low}});
  if ((by_z ? middle.z : middle.u) == value)
    return middle;
  for (int round = 0; round < 50; round++) {
    middle = point_at(solution, (place){{0, (low + high) / 2}});
    *(((by_z ? middle.z : middle.u) < value) == starts_below ? &low : &high) = (low + high) / 2;
  }
  return middle;
}

static double value_on_line(const ovs_solution *solution, double z) {
  int low = 0, high = solution->points[OVS_Z] - 1;
  while (high - low > 1)
    *(solution->z[(low + high) / 2] <= z ? &low : &high) = (low + high) / 2;
  return bisect(solution, low, true, fmax(z, solution->z[0])).u;
}

static double value_in_plane(const ovs_solution *solution, double x, double z) {
  const double width = period(solution, OVS_X), height = period(solution, OVS_Z);
  size_t nearest = 0;
  double closest = INFINITY;
  for (size_t k = 0; k < ovs_solution_size(solution); k++) {
    const double dx = (solution->x[k] - x) / width, dz = (solution->z[k] - z) / height;
    if (dx * dx + dz * dz < closest) {
      closest = dx * dx + dz * dz;
      nearest = k;
    }
  }
  /* Newton's method on the map from indices to places, a cell at a time. */
  place at = place_of(solution, nearest);
  for (int round = 0; round < 200; round++) {
    const double nudge = 1e-4, i = at.along[OVS_X], j = at.along[OVS_Z];
    const ovs_point here = point_at(solution, at);
    const ovs_point east = point_at(solution, (place){{i + nudge, j}});
    const ovs_point north = point_at(solution, (place){{i, j + nudge}});
    const double area =
        ((east.x - here.x) * (north.z - here.z) - (east.z - here.z) * (north.x - here.x)) / nudge;
    const double di =
        ((x - here.x) * (north.z - here.z) - (z - here.z) * (north.x - here.x)) / area;
    const double dj = ((z - here.z) * (east.x - here.x) - (x - here.x) * (east.z - here.z)) / area;
    const double reach = fmax(1, hypot(di, dj));
    if (!isfinite(di + dj))
      break;
    at = inside(solution, (place){{i + di / reach, j + dj / reach}});
    if (hypot(at.along[OVS_X] - i, at.along[OVS_Z] - j) < 1e-12)
      break;
  }
  return point_at(solution, at).u;
}

double ovs_solution_at(const ovs_solution *solution, double x, double z) {
  double wanted[2] = {x, z};
  const double first[2] = {solution->x[0], solution->z[0]};
  for (ovs_axis axis = solution->dimensions == 2 ? OVS_X : OVS_Z; axis <= OVS_Z; axis++) {
    const double length = period(solution, axis), share = (wanted[axis] - first[axis]) / length;
    const bool beyond = !(share >= -1e-12 && share <= 1 + 1e-12);
    if (beyond && (!solution->periodic[axis] || !isfinite(share)))
      return NAN;
    if (beyond)
      wanted[axis] -= floor(share) * length;
  }
  return solution->dimensions == 1 ? value_on_line(solution, wanted[OVS_Z])
                                   : value_in_plane(solution, wanted[OVS_X], wanted[OVS_Z]);
}

/* A compass search that halves its stride whenever no neighbour is higher. */
ovs_point ovs_solution_peak(const ovs_solution *solution) {
  size_t highest = 0;
  for (size_t k = 0; k < ovs_solution_size(solution); k++)
    if (solution->u[k] > solution->u[highest])
      highest = k;
  place at = place_of(solution, highest);
  ovs_point best = point_at(solution, at);
  double stride = 0.5;
  for (int round = 0; round < 400 && stride > 1e-7; round++) {
    const place from = at;
    const double before = best.u;
    for (int dj = -1; dj <= 1; dj++)
      for (int di = 1 - solution->dimensions; di < solution->dimensions; di++) {
        const place next = inside(
            solution, (place){{from.along[OVS_X] + di * stride, from.along[OVS_Z] + dj * stride}});
        const ovs_point point = point_at(solution, next);
        if (point.u > best.u + 1e-15 * fabs(best.u)) {
          best = point;
          at = next;
        }
      }
    if (best.u == before)
      stride /= 2;
  }
  return best;
}

double ovs_solution_front(const ovs_solution *solution, double level, ovs_side side) {
  const int cells = solution->dimensions == 1 ? solution->points[OVS_Z] - 1 : 0;
  for (int k = 0; k < cells; k++) {
    const int node = side == OVS_TOP ? cells - 1 - k : k;
    if ((solution->u[node] < level) != (solution->u[node + 1] < level))
      return bisect(solution, node, false, level).z;
  }
  return NAN;
}
