/* Metrics as `verify` and `score` show them. */
#ifndef OVS_CLI_METRICS_H
#define OVS_CLI_METRICS_H

#include "cli/command.h"
#include "experiments/catalogue/benchmark.h"

/* {name: {value, reference, error, limit, pass}}; the error is |value - reference|. */
json_t *cli_metrics_json(const ovs_metrics *metrics);

void cli_print_metrics(const cli_call *call, const ovs_metrics *metrics);

#endif
