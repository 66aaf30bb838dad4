#include "io/profile.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/heading.h"
#include "io/text.h"

enum { X, Z, U, ROLES, NONE = -1 };

typedef struct {
  const char *path;
  const ovs_problem *problem;
  ovs_sheet table;
  ovs_label labels[OVS_HEADING_MAX_COLUMNS];
  int first_role; /* Z in 1D */
  int column[ROLES];
} reader;

static const char *wanted(const reader *r) {
  return r->first_role == X ? "x, z and u" : "z and u";
}

static double cell(const reader *r, size_t row, int column) {
  return r->table.values[row * r->table.columns + (size_t)column];
}

static bool is_constant(const reader *r, int column, double step) {
  for (size_t row = 1; row < r->table.rows; row++)
    if (cell(r, row, column) != cell(r, row - 1, column) + step)
      return false;
  return r->table.rows > 1;
}

/* The first column of the earliest kind from `first` to `last`. A coordinate must vary. */
static int find_column(const reader *r, ovs_holding first, ovs_holding last) {
  for (ovs_holding holds = first; holds <= last; holds++)
    for (int i = 0; i < (int)r->table.columns; i++)
      if (r->labels[i].holds == holds && !(holds <= OVS_HOLDS_X && is_constant(r, i, 0)))
        return i;
  return NONE;
}

static bool is_taken(const reader *r, int column) {
  return r->column[X] == column || r->column[Z] == column || r->column[U] == column;
}

static bool is_idle(const reader *r, int column) {
  return (r->table.empty >> column & 1) || r->labels[column].holds == OVS_HOLDS_TIME;
}

/* Plotting programs head a curve "x y" and a surface "x y z": with nothing else in the table but
 * row numbers and times, the last letter is the value. */
static void relabel_plotted_value(reader *r) {
  const int value = r->first_role == X ? find_column(r, OVS_HOLDS_Z, OVS_HOLDS_Z)
                                       : find_column(r, OVS_HOLDS_Y, OVS_HOLDS_Y);
  const int x = find_column(r, OVS_HOLDS_X, OVS_HOLDS_X);
  const int y = find_column(r, OVS_HOLDS_Y, OVS_HOLDS_Y);
  if (value == NONE || x == NONE || y == NONE || r->labels[value].unit[0])
    return;
  for (int i = 0; i < (int)r->table.columns; i++)
    if (i != x && i != y && i != value && !is_idle(r, i) && !is_constant(r, i, 1))
      return;
  r->labels[value].holds = OVS_HOLDS_U;
}

/* Takes the columns whose names we know, then the rest in order if just enough are left. */
static ovs_status choose_by_heading(reader *r, ovs_error *error) {
  relabel_plotted_value(r);
  const bool soil = ovs_model_is_soil(&r->problem->model);
  const int x = find_column(r, OVS_HOLDS_X, OVS_HOLDS_X);
  r->column[Z] = find_column(r, OVS_HOLDS_Z, OVS_HOLDS_Y);
  r->column[U] = find_column(r, OVS_HOLDS_U, soil ? OVS_HOLDS_HEAD : OVS_HOLDS_U);
  if (r->first_role == Z && x != NONE && r->column[Z] != NONE)
    return OVS_FAIL(error, OVS_BAD_INPUT,
                    "%s: it has two coordinates, %s and %s, but this problem has one dimension",
                    r->path, r->labels[x].name, r->labels[r->column[Z]].name);
  for (int i = r->column[U] + 1; r->column[U] != NONE && i < (int)r->table.columns; i++)
    if (r->labels[i].holds == r->labels[r->column[U]].holds)
      return OVS_FAIL(error, OVS_BAD_INPUT,
                      "%s: columns %d and %d both hold u; give --columns with the numbers of %s",
                      r->path, r->column[U] + 1, i + 1, wanted(r));
  if (x != NONE)
    r->column[r->first_role] = x;
  int spare[OVS_HEADING_MAX_COLUMNS], spares = 0, missing = 0, next = 0;
  for (int i = 0; i < (int)r->table.columns; i++)
    if (!is_taken(r, i) && !is_idle(r, i))
      spare[spares++] = i;
  for (int role = r->first_role; role < ROLES; role++)
    missing += r->column[role] == NONE;
  if (missing > 0 && spares == missing + 1 && is_constant(r, spare[0], 1))
    next = 1; /* it counts the rows */
  if (spares < missing)
    return OVS_FAIL(error, OVS_BAD_INPUT,
                    "%s: too few columns; this problem needs %s side by side, one point a line",
                    r->path, wanted(r));
  if (missing > 0 && spares - next > missing)
    return OVS_FAIL(error, OVS_BAD_INPUT,
                    "%s: which of its %zu columns are %s? Head them so, or give --columns %s",
                    r->path, r->table.columns, wanted(r), r->first_role == X ? "1,2,3" : "1,2");
  for (int role = r->first_role; role < ROLES && next < spares; role++)
    if (r->column[role] == NONE)
      r->column[role] = spare[next++];
  return OVS_OK;
}

static int named_column(const reader *r, const char *name) {
  double number = 0;
  const bool numbered = ovs_number_parse(name, &number);
  for (int i = 0; i < (int)r->table.columns; i++)
    if (numbered ? number == i + 1 : name[0] && strcasecmp(name, r->labels[i].name) == 0)
      return i;
  return NONE;
}

static ovs_status choose_as_told(reader *r, const char *columns, ovs_error *error) {
  char copy[256], *rest = copy;
  snprintf(copy, sizeof copy, "%s", columns);
  int role = r->first_role;
  for (; rest && role < ROLES; role++) {
    const char *name = ovs_text_trim(strsep(&rest, ","));
    const int column = named_column(r, name);
    if (column == NONE)
      return OVS_FAIL(error, OVS_BAD_INPUT, "%s: none of its %zu columns is \"%s\"", r->path,
                      r->table.columns, name);
    if (is_taken(r, column))
      return OVS_FAIL(error, OVS_BAD_INPUT, "--columns gives column %d twice", column + 1);
    r->column[role] = column;
  }
  if (rest || role < ROLES)
    return OVS_FAIL(error, OVS_BAD_INPUT, "--columns %s must give the columns of %s", columns,
                    wanted(r));
  return OVS_OK;
}

static void __attribute__((format(printf, 2, 3)))
remark(ovs_profile *profile, const char *format, ...) {
  const size_t used = strlen(profile->reading);
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(profile->reading + used, sizeof profile->reading - used, format, arguments);
  va_end(arguments);
}

static void describe(const reader *r, bool several_times, ovs_profile *profile) {
  for (int role = r->first_role; role < ROLES; role++) {
    const ovs_label *label = &r->labels[r->column[role]];
    const char letter = "xzu"[role];
    remark(profile, "%s%c from column %d", role > r->first_role ? ", " : "", letter,
           r->column[role] + 1);
    if (label->holds != OVS_HOLDS_OTHER && !(label->name[0] == letter && !label->name[1]))
      remark(profile, " (%s)", label->name);
    if (label->factor != 1)
      remark(profile, " times %g", label->factor);
  }
  if (several_times)
    remark(profile, "; of its several times, t = %g", profile->time);
  if (r->table.skipped_line)
    remark(profile, "; line %u left out", r->table.skipped_line);
}

static ovs_point point_of(const reader *r, size_t row) {
  double value[ROLES] = {0};
  for (int role = r->first_role; role < ROLES; role++)
    value[role] = cell(r, row, r->column[role]) * r->labels[r->column[role]].factor;
  const ovs_model *model = &r->problem->model;
  const ovs_holding holds = r->labels[r->column[U]].holds;
  if (r->labels[r->column[Z]].holds == OVS_HOLDS_DEPTH) /* HYDRUS counts it negative */
    value[Z] = r->problem->upper[OVS_Z] - fabs(value[Z]);
  if (holds == OVS_HOLDS_WATER)
    value[U] /= ovs_model_porosity(model);
  if (holds == OVS_HOLDS_HEAD && ovs_model_is_soil(model) && isfinite(value[U]))
    value[U] = ovs_soil_at_head(model, value[U]);
  return (ovs_point){value[X], value[Z], value[U]};
}

/* The problem's end if the column of times has it, or else the latest. */
static double chosen_time(const reader *r, int column) {
  double latest = NAN;
  for (size_t row = 0; row < r->table.rows; row++) {
    const double time = cell(r, row, column);
    if (ovs_same_time(time * r->labels[column].factor, r->problem->end))
      return time;
    latest = fmax(latest, time);
  }
  return latest;
}

static ovs_status take_samples(reader *r, const char *columns, ovs_profile *profile,
                               ovs_error *error) {
  const ovs_sheet *table = &r->table;
  if (table->columns > OVS_HEADING_MAX_COLUMNS)
    return OVS_FAIL(error, OVS_BAD_INPUT,
                    "%s: %zu columns, over the limit of %d; if it is a matrix of u, write one "
                    "point a line, as %s",
                    r->path, table->columns, OVS_HEADING_MAX_COLUMNS, wanted(r));
  ovs_heading_read(table, r->labels);
  OVS_TRY(columns ? choose_as_told(r, columns, error) : choose_by_heading(r, error));
  const int clock = find_column(r, OVS_HOLDS_TIME, OVS_HOLDS_TIME);
  const double time = clock == NONE || is_taken(r, clock) ? NAN : chosen_time(r, clock);
  profile->time = isnan(time) ? table->time : time * r->labels[clock].factor;
  if (!(profile->samples = malloc(table->rows * sizeof *profile->samples)))
    return OVS_OUT_OF_MEMORY(error);
  for (size_t row = 0; row < table->rows; row++)
    if (isnan(time) || cell(r, row, clock) == time)
      profile->samples[profile->count++] = (ovs_sample){point_of(r, row), table->lines[row], 0};
  describe(r, table->blocks > 1 || profile->count < table->rows, profile);
  return OVS_OK;
}

ovs_status ovs_profile_read(const char *path, const ovs_problem *problem, const char *columns,
                            ovs_profile *profile, ovs_error *error) {
  *profile = (ovs_profile){.time = NAN};
  char *text = NULL;
  OVS_TRY(ovs_text_read(path, OVS_PROFILE_MAX_BYTES, &text, error));
  reader r = {.path = path,
              .problem = problem,
              .first_role = problem->dimensions == 2 ? X : Z,
              .column = {NONE, NONE, NONE}};
  ovs_status status = ovs_sheet_parse(path, text, problem->end, &r.table, error);
  if (status == OVS_OK)
    status = take_samples(&r, columns, profile, error);
  ovs_sheet_free(&r.table);
  free(text);
  return status;
}

void ovs_profile_free(ovs_profile *profile) {
  free(profile->samples);
  *profile = (ovs_profile){0};
}
