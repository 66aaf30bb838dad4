/* Gauss-Legendre rules on [0, 1]. GSL's tables are allocated, and may abort. */
#ifndef OVS_CORE_GAUSS_H
#define OVS_CORE_GAUSS_H

typedef struct {
  int count;
  double node[8], weight[8];
} ovs_gauss_rule;

extern const ovs_gauss_rule ovs_gauss_1, ovs_gauss_4, ovs_gauss_8;

#endif
