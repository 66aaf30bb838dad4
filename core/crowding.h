/* Threads meet many times in a step, so where other programs hold the cores, several threads are
 * far slower than one. Now and then a step is tried the other way, and the quicker way is kept. */
#ifndef OVS_CORE_CROWDING_H
#define OVS_CORE_CROWDING_H

#include <stdbool.h>

typedef struct {
  int offered;
  bool alone, trying;
  double usual; /* seconds for a step, lately */
  double wait;  /* steps until the next trial */
} ovs_crowding;

/* The threads for the next step, given the seconds that the last one took. */
int ovs_crowding_threads(ovs_crowding *crowding, double seconds);

#endif
