/* FNV-1a in 64 bits: tells damage and names results; it is no defence against forgery. */
#ifndef OVS_IO_HASH_H
#define OVS_IO_HASH_H

#include <stddef.h>
#include <stdint.h>

#define OVS_HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t ovs_hash(uint64_t hash, const void *bytes, size_t size) {
  for (size_t k = 0; k < size; k++)
    hash = (hash ^ ((const unsigned char *)bytes)[k]) * UINT64_C(0x100000001b3);
  return hash;
}

#endif
