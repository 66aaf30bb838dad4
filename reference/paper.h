/* The numbers that Zhang and Zegeling print (arXiv 1611.08553). */
#ifndef OVS_REFERENCE_PAPER_H
#define OVS_REFERENCE_PAPER_H

enum { OVS_TABLE2_UNIFORM = 3, OVS_TABLE2_ROWS = 7 };

typedef struct {
  int points;
  double kappa; /* 0 on a uniform mesh */
  double seconds;
} ovs_paper_time;

typedef struct {
  double residual, lambda, entry_pressure;
} ovs_paper_branch;

typedef struct {
  double tau_spiral;                      /* Figure 1 */
  double plateau, basin;                  /* Example 1 */
  ovs_paper_time table2[OVS_TABLE2_ROWS]; /* the uniform meshes come first */
  double plateau_along_z;                 /* Figure 10 */
  double cylinder[6];                     /* Figure 11, (a) to (f) */
  double square[2];                       /* Figure 12 */
  struct {
    double conductivity, porosity;
    ovs_paper_branch drainage, imbibition;
  } sand; /* Table 3 */
  struct {
    double water_density, water_viscosity, air_density, air_viscosity, gravity;
  } constants; /* Table 4 */
} ovs_paper_values;

extern const ovs_paper_values ovs_paper;

#endif
