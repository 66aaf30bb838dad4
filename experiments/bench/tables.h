/* Timings as Markdown, padded so that it reads as well in a terminal. */
#ifndef OVS_EXPERIMENTS_BENCH_TABLES_H
#define OVS_EXPERIMENTS_BENCH_TABLES_H

#include "experiments/bench/compare.h"

/* CPU, threads, compiler, flags and commit of each file. */
void ovs_print_machines(ovs_comparison comparison, FILE *stream);

/* One section of one file in full: median, spread, repeats, size, steps and error. */
void ovs_print_section(const ovs_timings *timings, const char *section, FILE *stream);

/* The machines, then each section: in full for one file, else side by side with the verdicts. */
void ovs_print_comparison(ovs_comparison comparison, FILE *stream);

#endif
