/* How this program was built. cmake/build_info.cmake writes the values; none names a path or a
 * host. */
#ifndef OVS_IO_BUILD_INFO_H
#define OVS_IO_BUILD_INFO_H

typedef struct {
  const char *version;  /* "0.1.0" */
  const char *commit;   /* 12 hex digits, with "-dirty" after an edit; "unknown" outside git */
  const char *compiler; /* "GNU 12.2.0" */
  const char *flags;    /* those that shape the code: "-O3 -DNDEBUG -march=native -fopenmp ..." */
  const char *key; /* 16 hex digits; changes with the compiler, the flags, the numerical libraries
                      and any source outside cli/, reports/ and tests/ */
} ovs_build_info;

extern const ovs_build_info ovs_build;

#endif
