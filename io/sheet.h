/* The numbers in a text file that another program wrote, whatever stands around them. */
#ifndef OVS_IO_SHEET_H
#define OVS_IO_SHEET_H

#include <stdbool.h>
#include <stddef.h>

#include "core/error.h"

enum { OVS_SHEET_MAX_CELLS = 60000000, OVS_SHEET_HEADINGS = 6 };

typedef struct {
  size_t rows, columns;
  double *values;                           /* row by row; NaN for a cell that is empty, or text */
  unsigned *lines;                          /* of each row in the file */
  unsigned long empty;                      /* bit i: column i has no number */
  const char *headings[OVS_SHEET_HEADINGS]; /* the last lines of text above, nearest first */
  double metres, seconds; /* the file's units, from a HYDRUS "Units:" line; or 1 */
  double time;            /* in seconds, from a line "t = 0.5" above; or NaN */
  int blocks;             /* of different times, up to this one */
  unsigned skipped_line;  /* an ignored line that might be data; or 0 */
} ovs_sheet;

/* Cuts `text` up in place, and borrows the headings from it. Where lines such as "Time: 2" divide
 * it into blocks, takes the block at `time`, or else the last. `name` starts any message. Free the
 * table whatever the status. */
ovs_status ovs_sheet_parse(const char *name, char *text, double time, ovs_sheet *table,
                           ovs_error *error);

void ovs_sheet_free(ovs_sheet *table);

/* Whether a time, as files round it, is the wanted one. */
static inline bool ovs_same_time(double time, double wanted) {
  return time > wanted * (1 - 1e-4) && time < wanted * (1 + 1e-4);
}

#endif
