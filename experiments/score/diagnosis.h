/* Why a result fails, in plain words. Each function adds its findings to the score. */
#ifndef OVS_EXPERIMENTS_DIAGNOSIS_H
#define OVS_EXPERIMENTS_DIAGNOSIS_H

#include "experiments/score/score.h"

/* Drops samples that are not finite, wraps periodic axes, and sets `valid` and `spacing`. False if
 * what is left cannot be compared with the reference at all. */
bool ovs_screen(const ovs_benchmark *benchmark, ovs_score *score);

/* Looks for one slip that explains most of the error: a mirrored axis, another variable for u,
 * another time. True if it leaves nothing else worth saying. */
bool ovs_find_mixup(const ovs_benchmark *benchmark, ovs_score *score);

/* Says what each failed metric means for the wave. */
void ovs_diagnose(const ovs_benchmark *benchmark, ovs_score *score);

#endif
