#include "core/crowding.h"

#include <math.h>

/* Steps differ in their work, so one thread must win clearly; and a trial that loses is not
 * repeated until its cost is a hundredth of the time between. */
int ovs_crowding_threads(ovs_crowding *crowding, double seconds) {
  if (crowding->trying) {
    const double ratio = seconds / crowding->usual;
    crowding->trying = false;
    crowding->wait = fmax(20, 100 * (ratio - 1));
    if (ratio < (crowding->alone ? 1 : 0.5)) {
      crowding->alone = !crowding->alone;
      crowding->usual = seconds;
    }
  } else if (crowding->usual == 0) {
    crowding->usual = seconds;
    crowding->wait = 3;
  } else {
    crowding->usual += (seconds - crowding->usual) / 4;
    crowding->trying = --crowding->wait <= 0;
  }
  return crowding->alone != crowding->trying ? 1 : crowding->offered;
}
