#include "experiments/paper/perturbed.h"

#include <gsl/gsl_fit.h>
#include <math.h>

enum { TIMES = 61 };

/* A shift of the front by this much is linear: a fortieth of the narrowest toe in Figure 2. */
static const double epsilon = 1e-4;

double ovs_perturbation_wave_number(const paper_run *run) {
  return 2 * M_PI / (run->c->problem.upper[OVS_X] - run->c->problem.lower[OVS_X]);
}

static void add_wave(const ovs_solution *flat, double omega, ovs_solution *bent) {
  const int nx = bent->points[OVS_X], nz = bent->points[OVS_Z];
  for (int j = 0; j < nz; j++) {
    const bool inside = j > 0 && j < nz - 1;
    const double slope =
        inside ? (flat->u[j + 1] - flat->u[j - 1]) / (flat->z[j + 1] - flat->z[j - 1]) : 0;
    for (int k = j * nx; k < (j + 1) * nx; k++)
      bent->u[k] = flat->u[j] + epsilon * cos(omega * bent->x[k]) * slope;
  }
}

static double largest_difference(const ovs_solution *flat, const ovs_solution *bent) {
  double largest = 0;
  for (size_t k = 0; k < ovs_solution_size(bent); k++)
    largest = fmax(largest, fabs(bent->u[k] - flat->u[k / (size_t)bent->points[OVS_X]]));
  return largest;
}

/* Fills one row of samples; before the first, it perturbs the 2D solver. */
static ovs_status sample(paper_run *run, size_t row, const ovs_solver *one, ovs_solver *two,
                         ovs_error *error) {
  ovs_solution flat = {0}, bent = {0};
  ovs_status status = ovs_solver_solution(one, &flat, error);
  if (status == OVS_OK)
    status = ovs_solver_solution(two, &bent, error);
  if (status == OVS_OK && row == 0) {
    add_wave(&flat, ovs_perturbation_wave_number(run), &bent);
    status = ovs_solver_set_values(two, bent.u, error);
  }
  if (status == OVS_OK) {
    run->samples[2 * row] = flat.time;
    run->samples[2 * row + 1] = largest_difference(&flat, &bent);
  }
  ovs_solution_free(&flat);
  ovs_solution_free(&bent);
  return status;
}

/* The clock of the 2D solver starts at the perturbation. */
static ovs_status follow(paper_run *run, ovs_solver *one, ovs_solver *two,
                         const ovs_progress *progress, ovs_error *error) {
  const double half = run->c->problem.end / 2;
  OVS_TRY(paper_run_allocate_samples(run, TIMES, 2, error));
  for (size_t row = 0; row < TIMES; row++) {
    const double since = half * ((double)row / (TIMES - 1));
    OVS_TRY(ovs_solver_advance(one, half + since, NULL, error));
    OVS_TRY(paper_run_advance(two, since, half, progress, error));
    OVS_TRY(sample(run, row, one, two, error));
  }
  return OVS_OK;
}

ovs_status ovs_follow_perturbation(paper_run *run, ovs_solver *solver, const ovs_progress *progress,
                                   ovs_error *error) {
  ovs_problem flat = run->c->problem;
  flat.dimensions = 1;
  ovs_solver *one = NULL;
  OVS_TRY(ovs_solver_create(&flat, &one, error));
  const ovs_status status = follow(run, one, solver, progress, error);
  ovs_solver_destroy(one);
  return status;
}

ovs_exponential ovs_perturbation_fit(const paper_run *run) {
  if (run->record.rows != TIMES)
    return (ovs_exponential){NAN, NAN};
  double logarithm[TIMES], intercept = NAN, slope = NAN, unused[4];
  for (size_t row = 0; row < TIMES; row++)
    logarithm[row] = log(run->samples[2 * row + 1]);
  gsl_fit_linear(run->samples, 2, logarithm, 1, TIMES, &intercept, &slope, &unused[0], &unused[1],
                 &unused[2], &unused[3]);
  return (ovs_exponential){exp(intercept), slope};
}
