#include "io/assets.h"

#include <string.h>

const char *ovs_asset_text(const char *path) {
  for (const ovs_asset *asset = ovs_assets; asset->path; asset++)
    if (strcmp(asset->path, path) == 0)
      return asset->text;
  return NULL;
}
