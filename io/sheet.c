#include "io/sheet.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/row.h"
#include "io/text.h"
#include "io/units.h"

/* Up to this many rows of another width, such as a count of points, may stand above the data. */
enum { PREAMBLE_ROWS = 2 };

typedef struct {
  const char *name;
  ovs_sheet *table;
  size_t value_room, line_room;
  unsigned line;
  const char *headings[OVS_SHEET_HEADINGS];
  double next_time;  /* announced since the last row; or NaN */
  unsigned bad_line; /* since the last row, one that mixes numbers and text; or 0 */
  ovs_cell bad_cell;
  size_t names; /* on the last line of text alone */
} parser;

typedef struct {
  size_t cells, filled, numbers; /* filled counts up to the last number */
  unsigned long empty;
  ovs_cell first_text;
  bool delimited; /* by more than spaces */
} row_shape;

static bool grow(void **array, size_t *room, size_t needed, size_t size) {
  if (needed <= *room)
    return true;
  void *grown = realloc(*array, 2 * needed * size);
  if (grown) {
    *array = grown;
    *room = 2 * needed;
  }
  return grown;
}

/* Reads a line's values into the space after the table's last row. */
static ovs_status read_cells(parser *p, const char *line, row_shape *shape, ovs_error *error) {
  ovs_sheet *table = p->table;
  const size_t used = table->rows * table->columns;
  ovs_sheet_row row = ovs_sheet_row_start(line);
  *shape = (row_shape){.empty = ~0UL, .delimited = row.separator != ' '};
  ovs_cell cell;
  for (; ovs_sheet_row_next(&row, &cell); shape->cells++) {
    const size_t needed = used + shape->cells + 1;
    if (needed > OVS_SHEET_MAX_CELLS)
      return OVS_FAIL(error, OVS_BAD_INPUT, "%s:%u: over the limit of %d numbers; thin the file",
                      p->name, p->line, OVS_SHEET_MAX_CELLS);
    if (!grow((void **)&table->values, &p->value_room, needed + table->columns, sizeof(double)))
      return OVS_OUT_OF_MEMORY(error);
    table->values[needed - 1] = cell.value;
    shape->numbers += cell.kind == OVS_CELL_NUMBER;
    if (cell.kind == OVS_CELL_TEXT && !shape->first_text.text)
      shape->first_text = cell;
    if (cell.kind == OVS_CELL_NUMBER) {
      shape->filled = shape->cells + 1;
      shape->empty &= shape->cells < 8 * sizeof shape->empty ? ~(1UL << shape->cells) : ~0UL;
    }
  }
  return OVS_OK;
}

/* What follows "KEY =" or "KEY:" where KEY is a whole word of the line; or NULL. */
static const char *after_key(const char *line, const char *key) {
  for (const char *at = strcasestr(line, key); at; at = strcasestr(at + 1, key)) {
    const char *sign = at + strlen(key) + strspn(at + strlen(key), " \t");
    const bool whole_word = at == line || !(isalnum((unsigned char)at[-1]) || at[-1] == '_');
    if (whole_word && (*sign == '=' || *sign == ':'))
      return sign + 1 + strspn(sign + 1, " \t");
  }
  return NULL;
}

static double unit_at(const char *text, const ovs_quantity *quantity, double otherwise) {
  ovs_unit unit;
  return text && ovs_unit_scan(text, &unit) &&
                 ovs_dimension_equal(unit.dimension, quantity->dimension)
             ? unit.times / unit.over
             : otherwise;
}

static void read_remark(parser *p, const char *line) {
  ovs_sheet *table = p->table;
  if (after_key(line, "units")) {
    table->metres = unit_at(after_key(line, "L"), &ovs_length, table->metres);
    table->seconds = unit_at(after_key(line, "T"), &ovs_time, table->seconds);
  }
  const char *stated = after_key(line, "time") ? after_key(line, "time") : after_key(line, "t");
  const bool of_computer = strcasestr(line, "cpu") || strcasestr(line, "wall") ||
                           strcasestr(line, "elapsed") || strcasestr(line, "run time");
  double time = NAN;
  const char *end = stated && !of_computer ? ovs_number_scan(stated, &time) : NULL;
  if (end && !(*end && strchr(":-/", *end))) /* not a clock or a date */
    p->next_time = time * unit_at(end + strspn(end, " "), &ovs_time, table->seconds);
  memmove(p->headings + 1, p->headings, sizeof p->headings - sizeof p->headings[0]);
  p->headings[0] = line;
}

/* Drops the rows so far, keeping the values of the one just read. */
static void restart(parser *p, const row_shape *shape) {
  ovs_sheet *table = p->table;
  memmove(table->values, table->values + table->rows * table->columns,
          shape->cells * sizeof(double));
  table->rows = 0;
  table->columns = shape->cells;
  table->empty = ~0UL;
  memcpy(table->headings, p->headings, sizeof p->headings);
}

static ovs_status add_row(parser *p, const row_shape *shape, ovs_error *error) {
  ovs_sheet *table = p->table;
  const bool new_time = !isnan(p->next_time) && p->next_time != table->time;
  const bool padding_differs = table->columns <= 8 * sizeof table->empty && shape->cells > 1 &&
                               shape->cells < table->columns &&
                               (~table->empty >> shape->cells) == 0;
  const bool fits =
      shape->filled <= table->columns && (shape->cells >= table->columns || padding_differs);
  if (new_time) {
    table->time = p->next_time;
    table->blocks++;
  }
  if (new_time || table->rows == 0 || (!fits && table->rows <= PREAMBLE_ROWS))
    restart(p, shape);
  else if (p->bad_line)
    return OVS_FAIL(error, OVS_BAD_INPUT, "%s:%u: \"%.*s\" is not a number", p->name, p->bad_line,
                    (int)fmin(40, (double)p->bad_cell.length), p->bad_cell.text);
  else if (!fits)
    return OVS_FAIL(
        error, OVS_BAD_INPUT,
        "%s:%u: the rows above have %zu columns and this one %zu; is it cut off, or does "
        "a comma serve as both separator and decimal mark?",
        p->name, p->line, table->columns, shape->filled);
  if (!grow((void **)&table->lines, &p->line_room, table->rows + 1, sizeof(unsigned)))
    return OVS_OUT_OF_MEMORY(error);
  for (size_t i = shape->cells; i < table->columns; i++)
    table->values[table->rows * table->columns + i] = NAN;
  table->lines[table->rows++] = p->line;
  table->empty &= shape->empty;
  p->next_time = NAN;
  p->bad_line = 0;
  return OVS_OK;
}

static bool is_comment(const char *line) {
  return strchr("#%!/", line[0]) && strncasecmp(line, "#N/A", 4) != 0;
}

/* pandas heads columns that have no names with 0, 1, 2. */
static bool is_column_numbers(const char *line) {
  const char *numbers = line + (line[0] == ',');
  return strcmp(numbers, "0,1") == 0 || strcmp(numbers, "0,1,2") == 0;
}

static ovs_status read_line(parser *p, const char *line, ovs_error *error) {
  const char *text = line + strspn(line, " \t");
  if (p->line == 1 && is_column_numbers(text)) {
    p->table->skipped_line = 1;
    return OVS_OK;
  }
  row_shape shape = {0};
  if (text[0] && !is_comment(text))
    OVS_TRY(read_cells(p, line, &shape, error));
  const bool only_stars = text[strspn(text, "* ")] == '\0';
  const bool has_text_column = shape.delimited && shape.numbers >= 2 && shape.cells == p->names;
  if (shape.numbers > 0 && (!shape.first_text.text || has_text_column) && !only_stars)
    return add_row(p, &shape, error);
  if (shape.numbers == 0 && shape.first_text.text)
    p->names = shape.cells;
  if (shape.numbers > 0 && shape.first_text.text && p->table->rows > 0 && !p->bad_line) {
    p->bad_line = p->line;
    p->bad_cell = shape.first_text;
  }
  if (text[0] && (is_comment(text) || shape.first_text.text))
    read_remark(p, line);
  if (!isnan(p->next_time))
    p->bad_line = 0;
  return OVS_OK;
}

/* numpy.savetxt(name, (z, u)) and MATLAB's row vectors put each variable on one line. */
static ovs_status turn_if_wide(ovs_sheet *table, ovs_error *error) {
  const size_t rows = table->columns, columns = table->rows;
  if (columns < 2 || columns > 3 || rows < 16)
    return OVS_OK;
  double *values = malloc(rows * columns * sizeof *values);
  unsigned *lines = malloc(rows * sizeof *lines);
  for (size_t i = 0; values && lines && i < rows * columns; i++) {
    values[i] = table->values[i % columns * rows + i / columns];
    lines[i / columns] = table->lines[columns - 1];
  }
  ovs_sheet_free(table);
  table->values = values;
  table->lines = lines;
  table->rows = rows;
  table->columns = columns;
  table->empty = 0;
  return values && lines ? OVS_OK : OVS_OUT_OF_MEMORY(error);
}

ovs_status ovs_sheet_parse(const char *name, char *text, double time, ovs_sheet *table,
                           ovs_error *error) {
  *table = (ovs_sheet){.metres = 1, .seconds = 1, .time = NAN};
  parser p = {.name = name, .table = table, .next_time = NAN};
  for (const char *line; (line = ovs_text_line(&text));) {
    p.line++;
    OVS_TRY(read_line(&p, line, error));
    if (ovs_same_time(table->time, time) && !isnan(p.next_time) && p.next_time != table->time)
      break;
  }
  if (p.bad_line)
    table->skipped_line = p.bad_line;
  if (table->rows == 0)
    return OVS_FAIL(error, OVS_BAD_INPUT,
                    "%s: no line holds numbers alone; write one point a line, as z u or x z u",
                    name);
  return turn_if_wide(table, error);
}

void ovs_sheet_free(ovs_sheet *table) {
  free(table->values);
  free(table->lines);
  table->values = NULL;
  table->lines = NULL;
}
