/* overshoot: flow in porous media with dynamic capillary pressure. GPL-3.0-or-later. */
#ifndef OVERSHOOT_H
#define OVERSHOOT_H

/* The first three values are the program's exit statuses. */
typedef enum {
  OVS_OK = 0,
  OVS_FAILED = 1,    /* a run, a check or a write failed */
  OVS_BAD_INPUT = 2, /* change the input and try again */
  OVS_STOPPED = 3    /* the caller asked to stop; the state is whole */
} ovs_status;

/* Filled by a call that does not return OVS_OK: the cause, and what to change. */
typedef struct {
  char message[1024];
} ovs_error;

/* The terms of u_t + flux_x_x + flux_z_z = div(diffusion grad u) + tau div(mobility grad u_t). */
typedef struct {
  double flux_x, flux_z, diffusion, mobility;
} ovs_coefficients;

#endif
