/* The settings that a problem leaves open and that follow the solution. */
#ifndef OVS_CORE_CHOICES_H
#define OVS_CORE_CHOICES_H

#include "core/state.h"

/* Puts the tolerance and the smoothing for the present state into the ledger. */
void ovs_choose_settings(ovs_solver *solver);

#endif
