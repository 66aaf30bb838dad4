#include "experiments/paper/measure.h"

#include <math.h>
#include <string.h>

double ovs_larger(double a, double b) {
  return a > b || isnan(a) ? a : b;
}

double ovs_smaller(double a, double b) {
  return a < b || isnan(a) ? a : b;
}

static bool failed(const paper_run *run) {
  return isnan(run->solution.u[0]);
}

double ovs_height(const paper_run *run) {
  return failed(run) ? NAN : ovs_solution_range(&run->solution).upper;
}

double ovs_peak(const paper_run *run) {
  return failed(run) ? NAN : ovs_solution_peak(&run->solution).u;
}

double ovs_probe_value(const paper_run *run, const char *name) {
  for (const ovs_probe *p = run->c->probes; p < run->c->probes + run->c->probe_count; p++)
    if (strcmp(p->name, name) == 0)
      return ovs_solution_at(&run->solution, p->x, p->z);
  return NAN;
}

static double interpolated(void *solution, double x, double z, double t) {
  (void)t;
  return ovs_solution_at(solution, x, z);
}

double ovs_distance(const paper_run *run, const paper_run *other) {
  ovs_solution borrowed = run->solution;
  return ovs_solution_error(&other->solution, (ovs_field){interpolated, &borrowed, true}).l1;
}
