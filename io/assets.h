/* Case files, figure scripts, page templates and reference data, embedded at build time. */
#ifndef OVS_IO_ASSETS_H
#define OVS_IO_ASSETS_H

typedef struct {
  const char *path; /* in the source tree, such as "experiments/cases/example1.ini" */
  const char *text;
} ovs_asset;

/* Sorted by path; the last entry's path is NULL. */
extern const ovs_asset ovs_assets[];

/* The text of the asset at `path`, or NULL. */
const char *ovs_asset_text(const char *path);

#endif
