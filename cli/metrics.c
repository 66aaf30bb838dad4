#include "cli/metrics.h"

#include <math.h>

json_t *cli_metrics_json(const ovs_metrics *metrics) {
  json_t *object = json_object();
  for (int i = 0; i < metrics->count; i++) {
    const ovs_metric *m = &metrics->items[i];
    json_object_set_new(object, m->name,
                        json_pack("{so so so so sb}", "value", ovs_json_number(m->value),
                                  "reference", ovs_json_number(m->reference), "error",
                                  ovs_json_number(fabs(m->value - m->reference)), "limit",
                                  ovs_json_number(m->limit), "pass", ovs_metric_passes(m)));
  }
  return object;
}

/* Rounding noise in a value that is 0 would be shown to 8 digits otherwise. */
static void print_value(const cli_call *call, double value) {
  if (isnan(value))
    cli_print(call, " %13s", "none");
  else
    cli_print(call, fabs(value) < 1e-4 ? " %13.3g" : " %13.8g", value);
}

void cli_print_metrics(const cli_call *call, const ovs_metrics *metrics) {
  cli_print(call, "  %-16s %13s %13s %9s %9s\n", "", "value", "reference", "error", "limit");
  for (int i = 0; i < metrics->count; i++) {
    const ovs_metric *m = &metrics->items[i];
    cli_print(call, "  %-16s", m->name);
    if (m->is_error) {
      cli_print(call, " %27s %9.1e", "", m->value);
    } else {
      print_value(call, m->value);
      print_value(call, m->reference);
      cli_print(call, isnan(m->value) ? "          " : " %+9.1e", m->value - m->reference);
    }
    if (!isnan(m->limit))
      cli_print(call, " %9.1e  %s", m->limit, ovs_metric_passes(m) ? "ok" : "FAIL");
    cli_print(call, "\n");
  }
}
