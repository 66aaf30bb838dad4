/* Runs gnuplot, without a shell. Figures come here through reports/plot.h. */
#ifndef OVS_REPORTS_GNUPLOT_H
#define OVS_REPORTS_GNUPLOT_H

#include "core/error.h"

/* Runs NAME.gp in `directory` and checks that it drew NAME.format ("png", "pdf" or "gif"). */
ovs_status ovs_gnuplot_draw(const char *directory, const char *name, const char *format,
                            ovs_error *error);

#endif
