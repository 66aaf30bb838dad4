/* The Evans function of a traveling wave U(y): zero where U + v(y) exp(i omega x + k t) solves the
 * linearised equation with a v that decays at both ends. k is complex only if there is a flux_x. */
#ifndef OVS_TWAVE_EVANS_H
#define OVS_TWAVE_EVANS_H

#include <complex.h>

#include "twave/wave.h"

typedef struct ovs_evans ovs_evans;

ovs_status ovs_evans_create(const ovs_model *model, const ovs_wave *wave, ovs_evans **evans,
                            ovs_error *error);
void ovs_evans_destroy(ovs_evans *evans);

/* The root k next to `guess`, or NaN. */
double complex ovs_evans_root(const ovs_evans *evans, double omega, double complex guess);

/* The width of the wave: the integral of |F| over its largest value. */
double ovs_evans_width(const ovs_evans *evans);

#endif
