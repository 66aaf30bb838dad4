#include "io/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "io/row.h"
#include "io/text.h"
#include "io/units.h"

/* In lower case, with everything but letters and digits left out. */
static const char *const spellings[] = {
    [OVS_HOLDS_Z] = " z height elevation position zcoord points2 ",
    [OVS_HOLDS_DEPTH] = " depth ",
    [OVS_HOLDS_Y] = " y ycoord points1 ",
    [OVS_HOLDS_X] = " x xcoord points0 ",
    [OVS_HOLDS_U] = " u s sw sat saturation watersaturation solution value ",
    [OVS_HOLDS_WATER] = " theta θ moisture watercontent wc vwc ",
    [OVS_HOLDS_HEAD] = " h head psi pressurehead ",
    [OVS_HOLDS_TIME] = " t time "};

static ovs_holding holding_of(const char *name) {
  char key[64] = " ";
  size_t length = 1;
  for (const unsigned char *c = (const unsigned char *)name; *c && length + 2 < sizeof key; c++)
    if (isalnum(*c) || *c > 127)
      key[length++] = (char)tolower(*c);
  key[length] = ' ';
  ovs_holding holds = 0;
  while (holds < OVS_HOLDS_OTHER && !strstr(spellings[holds], key))
    holds++;
  return holds;
}

static bool is_unit(const char *text, ovs_unit *unit) {
  const char *end = ovs_unit_scan(text, unit);
  return end && !*end;
}

/* "z (cm)", "z [cm]", "z/cm" and "z_cm" are z in centimetres. */
static void split_unit(ovs_label *label) {
  char *mark = label->name + strcspn(label->name, "([/");
  char *tail = strrchr(label->name, '_');
  ovs_unit unit;
  if (!*mark && tail && is_unit(tail + 1, &unit) && strcasecmp(tail, "_h") != 0)
    mark = tail;
  if (*mark) {
    snprintf(label->unit, sizeof label->unit, "%.*s", (int)strcspn(mark + 1, ")]"), mark + 1);
    *mark = '\0';
  }
  const char *name = ovs_text_trim(label->name);
  memmove(label->name, name, strlen(name) + 1);
}

static double factor_of(const ovs_label *label, const ovs_sheet *table) {
  const bool is_time = label->holds == OVS_HOLDS_TIME;
  ovs_unit unit;
  double factor = 1;
  if (label->holds == OVS_HOLDS_U || label->holds == OVS_HOLDS_WATER)
    return strcmp(label->unit, "%") == 0 ? 0.01 : 1;
  const ovs_quantity *quantity = is_time                          ? &ovs_time
                                 : label->holds == OVS_HOLDS_HEAD ? &ovs_head
                                                                  : &ovs_length;
  if (is_unit(label->unit, &unit) && ovs_quantity_accepts(quantity, unit.dimension, &factor))
    return factor * unit.times / unit.over;
  return label->holds == OVS_HOLDS_OTHER ? 1 : is_time ? table->seconds : table->metres;
}

/* The number of names on a line; a unit that stands apart joins the name before it. */
static size_t split_names(const char *line, ovs_label *labels) {
  size_t count = 0;
  const char *mark = line + strspn(line, " ");
  if (*mark && strchr("#%!/", *mark))
    line = mark + strspn(mark, "#%!/ ");
  if (strncasecmp(mark, "variables", 9) == 0 && strchr(mark, '=')) /* Tecplot */
    line = strchr(mark, '=') + 1;
  ovs_cell cell;
  for (ovs_sheet_row row = ovs_sheet_row_start(line); ovs_sheet_row_next(&row, &cell);) {
    const bool joins = row.separator == ' ' && count > 0 && strchr("([", cell.text[0]);
    if (!joins && count == OVS_HEADING_MAX_COLUMNS)
      return 0;
    char *name = labels[joins ? count - 1 : count++].name;
    const size_t used = strlen(name);
    snprintf(name + used, sizeof labels->name - used, "%.*s", (int)cell.length, cell.text);
  }
  return count;
}

/* How many names we know on a line that fits the table, or -1. */
static int try_line(const char *line, const ovs_sheet *table, ovs_label *labels) {
  memset(labels, 0, OVS_HEADING_MAX_COLUMNS * sizeof *labels);
  size_t count = split_names(line, labels);
  while (count > table->columns && !labels[count - 1].name[0])
    count--;
  if (count == 0 || count > table->columns)
    return -1;
  const bool rest_empty = count == table->columns || (~table->empty >> count) == 0;
  const bool counter = table->rows > 1 && table->values[table->columns] == table->values[0] + 1;
  if (!rest_empty && !(count + 1 == table->columns && counter))
    return -1;
  if (!rest_empty) { /* R and pandas leave their row numbers without a name */
    memmove(labels + 1, labels, count * sizeof *labels);
    labels[0] = (ovs_label){0};
  }
  int known = 0;
  for (size_t i = 0; i < table->columns; i++) {
    split_unit(&labels[i]);
    labels[i].holds = holding_of(labels[i].name);
    labels[i].factor = factor_of(&labels[i], table);
    known += labels[i].holds != OVS_HOLDS_OTHER;
  }
  return known;
}

void ovs_heading_read(const ovs_sheet *table, ovs_label *labels) {
  for (size_t i = 0; i < table->columns; i++)
    labels[i] = (ovs_label){.holds = OVS_HOLDS_OTHER, .factor = 1};
  int best = -1;
  for (size_t i = 0; i < OVS_SHEET_HEADINGS && table->headings[i]; i++) {
    ovs_label tried[OVS_HEADING_MAX_COLUMNS];
    const int known = try_line(table->headings[i], table, tried);
    if (known > best) {
      best = known;
      memcpy(labels, tried, table->columns * sizeof *labels);
    }
  }
}
