/* Figures. A figure is a script, reports/figures/SCRIPT.gp, with the variables and data files that
 * it names. DIRECTORY/NAME.gp gathers variables, reports/figures/style.gp and the script, so that
 * `gnuplot NAME.gp` in that folder draws NAME.png again; style.gp says what a script may use.
 *
 *   ovs_plot *plot = ovs_plot_begin(directory, "solution", "profile");
 *   ovs_plot_text(plot, "name", case_name);
 *   ovs_plot_profile(plot, "profile", &solution);
 *   return ovs_plot_finish(plot, error);
 *
 * The first failure, a NULL plot included, is kept and reported by ovs_plot_finish. Variables are
 * named by the program; users' words go only into the values of ovs_plot_text and ovs_plot_texts.
 */
#ifndef OVS_REPORTS_PLOT_H
#define OVS_REPORTS_PLOT_H

#include "core/solution.h"

typedef struct ovs_plot ovs_plot;

/* `directory` must exist. */
ovs_plot *ovs_plot_begin(const char *directory, const char *name, const char *script);

/* A value that is not finite becomes NaN; test for it with known(value). */
void ovs_plot_number(ovs_plot *plot, const char *variable, double value);

/* Any text stays text, provided that the script shows it `noenhanced`, never evaluates it, and
 * passes it through tic_label() for a tic. */
void ovs_plot_text(ovs_plot *plot, const char *variable, const char *text);

/* gnuplot arrays: variable[1] to variable[variable_count]. `count` may be 0. */
void ovs_plot_numbers(ovs_plot *plot, const char *variable, const double *values, size_t count);
void ovs_plot_texts(ovs_plot *plot, const char *variable, const char *const *texts, size_t count);

/* Starts the data file NAME_variable.dat, under the comment `header`, and sets `variable` to its
 * name. Using a variable again adds a block to its file: `plot variable index i`. Either way the
 * rows that follow go there, and variable_count is the number of blocks. */
void ovs_plot_data(ovs_plot *plot, const char *variable, const char *header);

/* One row of the present data file. An empty row breaks a line. */
void ovs_plot_row(ovs_plot *plot, const double *values, size_t count);
#define OVS_PLOT_ROW(plot, ...)                                                                    \
  ovs_plot_row((plot), (const double[]){__VA_ARGS__}, OVS_COUNT(((const double[]){__VA_ARGS__})))

/* A block of two columns. */
void ovs_plot_curve(ovs_plot *plot, const char *variable, const char *header, const double *x,
                    const double *y, size_t count);

/* A block `z u` of a 1D solution. */
void ovs_plot_profile(ovs_plot *plot, const char *variable, const ovs_solution *solution);

/* A block of a 2D solution, on at most `pixels` evenly spaced points along each axis (400 suits
 * a map, 150 a surface), with its peaks and pits kept at their full height:
 *   @map; plot variable index i @as_field        @relief; splot variable index i @as_surface */
void ovs_plot_field(ovs_plot *plot, const char *variable, const ovs_solution *solution, int pixels);

/* A block of mesh lines, thinned to at most `cells` each way (50 can be told apart):
 *   @map; plot variable index i @as_mesh */
void ovs_plot_mesh(ovs_plot *plot, const char *variable, const ovs_solution *solution, int cells);

/* Writes the script, draws NAME.png and NAME.pdf, and frees the plot. Where gnuplot is missing or
 * has no cairo this fails, naming the package, with script and data written. */
ovs_status ovs_plot_finish(ovs_plot *plot, ovs_error *error);

/* The same for NAME.gif, in which each plot of the script is a frame. */
ovs_status ovs_plot_finish_animation(ovs_plot *plot, ovs_error *error);

#endif
