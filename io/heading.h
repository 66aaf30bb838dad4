/* What the columns of a table hold, by the names above them. */
#ifndef OVS_IO_HEADING_H
#define OVS_IO_HEADING_H

#include "io/sheet.h"

enum { OVS_HEADING_MAX_COLUMNS = 64 };

/* Where several columns could give z, or u, the earliest kind is taken. */
typedef enum {
  OVS_HOLDS_Z,
  OVS_HOLDS_DEPTH,
  OVS_HOLDS_Y,
  OVS_HOLDS_X,
  OVS_HOLDS_U,
  OVS_HOLDS_WATER,
  OVS_HOLDS_HEAD,
  OVS_HOLDS_TIME,
  OVS_HOLDS_OTHER
} ovs_holding;

typedef struct {
  char name[48]; /* without its unit; empty without a heading */
  char unit[16];
  ovs_holding holds;
  double factor; /* into SI, from its unit or else the file's */
} ovs_label;

/* Labels the table's columns, of which there are at most OVS_HEADING_MAX_COLUMNS, from the line
 * above them that has one name for each and the most names that we know. */
void ovs_heading_read(const ovs_sheet *table, ovs_label *labels);

#endif
