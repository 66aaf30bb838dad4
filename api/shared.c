#include "api/shared.h"

#include <math.h>
#include <string.h>

#include "io/build_info.h"

const char *ovs_version(void) {
  return ovs_build.version;
}

ovs_status ovs_named_find(const ovs_named *items, size_t count, const char *name, ovs_named *found,
                          ovs_error *error) {
  for (size_t i = 0; i < count; i++)
    if (strcmp(items[i].name, name) == 0) {
      *found = items[i];
      return OVS_OK;
    }
  *found = (ovs_named){.number = NAN};
  ovs_error names = {""};
  for (size_t i = 0; i < count; i++)
    ovs_error_set(&names, "%s%s%s", names.message, i ? ", " : "", items[i].name);
  return OVS_FAIL(error, OVS_BAD_INPUT, "there is no result named %s; there are %s", name,
                  names.message);
}
