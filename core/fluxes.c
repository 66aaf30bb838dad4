/* What crosses the faces. One routine serves both axes, by their stride. */
#include <math.h>

#include "core/ghosts.h"
#include "core/rate.h"
#include "core/roots.h"

/* Scratch rows. */
enum { VALUE, TERMS, ALPHA = TERMS + 4, BETA, NORMAL, TANGENT, LINE, LINE_W, FLUX, SIDE, WORK };

typedef struct {
  const ovs_stage *stage;
  const ovs_solver *solver;
  const ovs_grid *grid;
  ovs_row row;
  int axis, count, width;
  ptrdiff_t stride;
  double *value; /* u */
  ovs_terms terms;
  /* n = (normal, tangent) along and across the axis, and n . grad v = alpha G v + beta I C v. */
  double *alpha, *beta, *normal, *tangent;
} faces;

static double *scratch(const faces *f, int index) {
  return ovs_scratch(f->grid, f->row, index);
}

static void face_values(const faces *f) {
  const ovs_weights value = f->grid->stencil.value;
  const ptrdiff_t s = f->stride;
  double *out = f->value;
  if (f->solver->root) {
    const ovs_range range = f->solver->table.range;
    const double *root = f->solver->root + f->row.at;
    OVS_EACH(i, f->width) out[i] = ovs_from_root(range, OVS_I(value, root + i, s));
  } else {
    const double *u = f->solver->stage_u + f->row.at;
    OVS_EACH(i, f->width) out[i] = OVS_I(value, u + i, s);
  }
}

/* With t = G x, the face's Jacobian is n . t, alpha is |n|^2 over it and beta is -n x t over it. */
static void face_metrics(const faces *f) {
  const ovs_geometry *geometry = &f->solver->geometry;
  const ovs_weights slope = f->grid->stencil.slope;
  const ptrdiff_t s = f->stride, at = f->row.at;
  const double age = ovs_age(f->solver, f->stage->time);
  const ovs_linear a = geometry->node[f->axis], b = geometry->node[1 - f->axis];
  double *alpha = f->alpha, *beta = f->beta, *normal = f->normal, *tangent = f->tangent;
  if (!geometry->moving) {
    const double across = geometry->spacing[1 - f->axis],
                 ratio = across / geometry->spacing[f->axis];
    OVS_EACH(i, f->width) alpha[i] = ratio, normal[i] = across;
  } else if (f->grid->dimensions == 1) {
    OVS_EACH(i, f->width) {
      alpha[i] = 1 / (OVS_G(slope, a.value + i, 1) + age * OVS_G(slope, a.rate + i, 1));
      normal[i] = 1;
    }
  } else {
    const ovs_linear na = geometry->normal[f->axis][0], nb = geometry->normal[f->axis][1];
    OVS_EACH(i, f->width) {
      const ptrdiff_t k = at + i;
      const double ta = OVS_G(slope, a.value + k, s) + age * OVS_G(slope, a.rate + k, s);
      const double tb = OVS_G(slope, b.value + k, s) + age * OVS_G(slope, b.rate + k, s);
      const double along = na.value[k] + age * na.rate[k], across = nb.value[k] + age * nb.rate[k];
      const double inverse = 1 / (along * ta + across * tb);
      normal[i] = along;
      tangent[i] = across;
      alpha[i] = (along * along + across * across) * inverse;
      beta[i] = (across * ta - along * tb) * inverse;
    }
  }
}

static bool is_skewed(const faces *f) {
  return f->solver->geometry.moving && f->grid->dimensions == 2;
}

/* out = keep * out + share * n . f. */
static void project(const faces *f, ovs_terms terms, bool keep, double share, double *out) {
  const double *along = terms.flux[f->axis], *across = terms.flux[1 - f->axis];
  const double *normal = f->normal, *tangent = f->tangent;
  const bool skewed = is_skewed(f);
  OVS_EACH(i, f->width) {
    const double sideways = tangent[i] * across[i], before = out[i];
    out[i] = (keep ? before : 0) + share * (normal[i] * along[i] + (skewed ? sideways : 0));
  }
}

/* Van Leer's slope. */
static inline double limited_slope(double below, double above) {
  const double product = below * above;
  return product > 0 ? 2 * product / (below + above) : 0;
}

/* The paper's three fluxes: the mean of f on both sides, less max |f'| (u+ - u-) / 2 unless it is
 * central. LLFR takes the two sides from limited slopes, the others from the nodes. */
static void paper_advection(const faces *f, double *flux) {
  const ovs_flux_kind kind = f->solver->problem.solver.flux;
  const ovs_terms terms = ovs_scratch_terms(f->grid, f->row, WORK);
  const ptrdiff_t s = f->stride;
  double *side = scratch(f, SIDE), *speed = scratch(f, LINE), *fastest = scratch(f, LINE_W);
  double *jump = scratch(f, WORK + 4);
  for (int upper = 0; upper < 2; upper++) {
    const double *u = f->solver->stage_u + f->row.at + upper * s, *state = u;
    if (kind == OVS_LLFR) {
      const double reach = upper ? -0.5 : 0.5;
      OVS_EACH(i, f->width)
      side[i] = u[i] + reach * limited_slope(u[i] - u[i - s], u[i + s] - u[i]);
      state = side;
    }
    ovs_table_row(&f->solver->table, state, f->count, terms);
    project(f, terms, upper, 0.5, flux);
    if (kind == OVS_CENTRAL)
      continue;
    ovs_table_speeds(&f->solver->table, state, f->count, terms, f->terms);
    project(f, terms, false, 1, speed);
    if (upper)
      OVS_EACH(i, f->width)
    flux[i] -= OVS_MAX(fabs(speed[i]), fastest[i]) * (state[i] - jump[i]) / 2;
    else OVS_EACH(i, f->width) fastest[i] = fabs(speed[i]), jump[i] = state[i];
  }
}

/* I C v is a difference along the row of one across it; this is the one across. */
static const double *across_rows(const faces *f, const double *v, int index) {
  const ovs_weights central = f->grid->stencil.central, value = f->grid->stencil.value;
  const ptrdiff_t pitch = f->grid->stride[1];
  double *line = scratch(f, index), *wide = line - OVS_LANES / 2;
  v -= OVS_LANES / 2;
  if (f->axis == 0)
    OVS_EACH(i, f->width + OVS_LANES) wide[i] = OVS_C(central, v + i, pitch);
  else
    OVS_EACH(i, f->width + OVS_LANES) wide[i] = OVS_I(value, v + i, pitch);
  return line;
}

/* Takes d n . grad u + c n . grad w from the flux, and keeps c for the solve. */
static void diffusion(const faces *f, double *flux) {
  const ovs_solver *solver = f->solver;
  const ovs_weights slope = f->grid->stencil.slope;
  const ptrdiff_t s = f->stride, at = f->row.at;
  const double tau = solver->problem.model.tau, implicit = f->stage->implicit;
  const double *u = f->stage->diffused + at, *w = solver->w + at;
  const double *d = f->terms.diffusion, *mobility = f->terms.mobility;
  const double *alpha = f->alpha, *beta = f->beta;
  if (f->grid->dimensions == 1) {
    OVS_EACH(i, f->width) {
      const double c = solver->flux[i] = (tau * mobility[i] + implicit * d[i]) * alpha[i];
      flux[i] -= d[i] * alpha[i] * OVS_G(slope, u + i, 1) + c * OVS_G(slope, w + i, 1);
    }
    return;
  }
  float *along = solver->elliptic.op.along[f->axis] + at;
  OVS_EACH(i, f->width) {
    const double c = (tau * mobility[i] + implicit * d[i]) * alpha[i];
    flux[i] -= d[i] * alpha[i] * OVS_G(slope, u + i, s) + c * OVS_G(slope, w + i, s);
    along[i] = (float)c;
  }
  if (!is_skewed(f))
    return;
  const double *line_u = across_rows(f, u, LINE), *line_w = across_rows(f, w, LINE_W);
  const ovs_weights weights = f->axis == 0 ? f->grid->stencil.value : f->grid->stencil.central;
  float *across = solver->elliptic.across[f->axis] + at;
  if (f->axis == 0)
    OVS_EACH(i, f->width) {
      const double c = (tau * mobility[i] + implicit * d[i]) * beta[i];
      flux[i] -= d[i] * beta[i] * OVS_I(weights, line_u + i, 1) + c * OVS_I(weights, line_w + i, 1);
      across[i] = (float)c;
    }
  else
    OVS_EACH(i, f->width) {
      const double c = (tau * mobility[i] + implicit * d[i]) * beta[i];
      flux[i] -= d[i] * beta[i] * OVS_C(weights, line_u + i, 1) + c * OVS_C(weights, line_w + i, 1);
      across[i] = (float)c;
    }
}

/* The shortest wave decays at d k^2 / (1 + tau H k^2), and G turns it into 7/3 of itself. */
static double stiffness(const faces *f) {
  const double *jacobian = f->solver->stage_jacobian + f->row.at, *alpha = f->alpha;
  const double *d = f->terms.diffusion, *mobility = f->terms.mobility;
  const double tau = f->solver->problem.model.tau, gain = 49.0 / 9 * f->grid->dimensions;
  const int count = f->count;
  double fastest = 0;
  OVS_EACH_WITH(reduction(max : fastest), i, f->width) {
    const double k = gain * alpha[i], rate = d[i] * k / (jacobian[i] + tau * mobility[i] * k);
    fastest = OVS_MAX(i < count ? rate : 0, fastest);
  }
  return fastest;
}

static void physical_flux(const faces *f, double *flux) {
  face_metrics(f);
  if (ovs_is_paper(f->solver))
    paper_advection(f, flux);
  ovs_table_row(&f->solver->table, f->value, f->count, f->terms);
  if (!ovs_is_paper(f->solver))
    project(f, f->terms, false, 1, flux);
  diffusion(f, flux);
  if (f->stage->measure)
    f->row.tally[OVS_TALLY_STIFFNESS] = fmax(f->row.tally[OVS_TALLY_STIFFNESS], stiffness(f));
}

/* u V. Nothing else damps a ripple that the mesh carries through dry soil, so the accurate scheme
 * leans upwind where the third difference is large beside the first: an O(h^5) change otherwise. */
static void swept_flux(const faces *f, double *flux) {
  const double *sweep = f->solver->geometry.sweep[f->axis].value + f->row.at, *value = f->value;
  const double *change = f->solver->geometry.sweep[f->axis].rate + f->row.at;
  const double age = ovs_age(f->solver, f->stage->sweep_time), *u = f->solver->stage_u + f->row.at;
  const ptrdiff_t s = f->stride;
  const double *jacobian = f->solver->stage_jacobian + f->row.at, *alpha = f->alpha;
  const double *d = f->terms.diffusion, *mobility = f->terms.mobility;
  const double tau = f->solver->problem.model.tau, step = f->stage->implicit;
  if (ovs_is_paper(f->solver))
    OVS_EACH(i, f->width) {
      const double swept = sweep[i] + age * change[i];
      const double damping = d[i] * alpha[i] * jacobian[i] /
                             (jacobian[i] + 2 * (tau * mobility[i] + step * d[i]) * alpha[i]);
      const double excess = swept * swept * step / (2 * jacobian[i]) - damping;
      flux[i] = value[i] * swept + OVS_MAX(excess, 0) * (u[i + s] - u[i]);
    }
  else
    OVS_EACH(i, f->width) {
      const double swept = sweep[i] + age * change[i];
      const double a = u[i] - u[i - s], b = u[i + s] - u[i], c = u[i + 2 * s] - u[i + s];
      const double third = a + c - 2 * b;
      const double lean = 0.3 * third * third / (a * a + b * b + c * c + 1e-300);
      flux[i] = value[i] * swept - fabs(swept) * third / 16 * OVS_MIN(lean, 1);
    }
}

static void diverge(const faces *f, double sign, double *flux, double *out) {
  const ovs_weights slope = {sign * f->grid->stencil.slope.near, sign * f->grid->stencil.slope.far};
  ovs_fill_ends(f->grid, &f->grid->stencil.faces, flux);
  OVS_EACH(i, f->width) out[i] = OVS_D(slope, flux + i, 1);
}

static void fluxes_row(const void *context, ovs_row row) {
  const ovs_stage *stage = context;
  const ovs_solver *solver = stage->solver;
  const ovs_grid *grid = &solver->grid;
  faces f = {.stage = stage,
             .solver = solver,
             .grid = grid,
             .row = row,
             .width = grid->width & -OVS_LANES,
             .value = ovs_scratch(grid, row, VALUE),
             .terms = ovs_scratch_terms(grid, row, TERMS),
             .alpha = ovs_scratch(grid, row, ALPHA),
             .beta = ovs_scratch(grid, row, BETA),
             .normal = ovs_scratch(grid, row, NORMAL),
             .tangent = ovs_scratch(grid, row, TANGENT)};
  row.tally[OVS_TALLY_STIFFNESS] = 0;
  for (; f.axis < 1 + (row.j < ovs_grid_cells(grid, 1)); f.axis++) {
    double *flat = scratch(&f, FLUX);
    f.stride = grid->stride[f.axis];
    f.count = f.axis == 0 ? ovs_grid_cells(grid, 0) : grid->n[0];
    face_values(&f);
    if (stage->physics) {
      physical_flux(&f, f.axis == 0 ? flat : solver->flux + row.at);
      if (f.axis == 0)
        diverge(&f, -1, flat, solver->physical + row.at);
    }
    if (stage->transport) {
      swept_flux(&f, f.axis == 0 ? flat : solver->swept + row.at);
      if (f.axis == 0)
        diverge(&f, 1, flat, solver->transport + row.at);
    }
  }
}

void ovs_fluxes(const ovs_stage *stage) {
  const ovs_grid *grid = &stage->solver->grid;
  ovs_grid_rows(grid, fluxes_row, stage);
  if (stage->transport)
    ovs_fill_rows(grid, &grid->stencil.faces, stage->solver->swept);
  if (stage->physics)
    ovs_fill_rows(grid, &grid->stencil.faces, stage->solver->flux);
}
