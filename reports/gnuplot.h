/* Runs gnuplot, without a shell. Figures come here through reports/plot.h. */
#ifndef OVS_REPORTS_GNUPLOT_H
#define OVS_REPORTS_GNUPLOT_H

#include <stdbool.h>
#include <stdio.h>

#include "core/error.h"

/* Writes an expression whose value is `text`, under gnuplot 5 and 6 alike. With `one_line`, control
 * characters become spaces. */
void ovs_gnuplot_quote(FILE *out, const char *text, bool one_line);

/* Runs NAME.gp in `directory` and checks that it drew all of NAME.format ("png", "pdf" or "gif").
 * On failure no such file is left. */
ovs_status ovs_gnuplot_draw(const char *directory, const char *name, const char *format,
                            ovs_error *error);

#endif
