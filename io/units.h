/* Units of length, time and pressure, and the kinds of quantity that case files hold. */
#ifndef OVS_IO_UNITS_H
#define OVS_IO_UNITS_H

#include <stdbool.h>
#include <stddef.h>

/* Powers of the metre, the second and the pascal. */
typedef struct {
  double length, time, pressure;
} ovs_dimension;

/* A value in this unit is value * times / over in SI; dividing keeps 35 cm equal to 0.35. */
typedef struct {
  double times, over;
  ovs_dimension dimension;
} ovs_unit;

typedef struct {
  const char *name; /* for messages: "a length (m, cm)" */
  ovs_dimension dimension;
  bool of_water; /* a height of water may stand for a pressure in it, and the reverse */
} ovs_quantity;

extern const ovs_quantity ovs_pure_number, ovs_length, ovs_wave_number, ovs_time, ovs_rate,
    ovs_speed, ovs_diffusivity, ovs_mobility, ovs_head, ovs_per_head, ovs_pressure,
    ovs_pressure_time;

/* a times b to the power `exponent`. */
ovs_dimension ovs_dimension_product(ovs_dimension a, ovs_dimension b, double exponent);

bool ovs_dimension_equal(ovs_dimension a, ovs_dimension b);

/* Whether a value of this dimension can be the quantity, and the factor that makes it so. */
bool ovs_quantity_accepts(const ovs_quantity *quantity, ovs_dimension dimension, double *factor);

/* Reads the longest unit at the start of `text` (cm/h, Pa s, 1/cm, /cm, m^2/s, cm d-1) and returns
 * its end, or NULL if there is none. */
const char *ovs_unit_scan(const char *text, ovs_unit *unit);

/* Reads a whole number in raised digits, with or without a raised sign, and returns its end, or
 * NULL if there is none. */
const char *ovs_raised_scan(const char *text, double *value);

/* The spellings of the index-th unit, with spaces between; NULL past the last. */
const char *ovs_unit_names(size_t index);

#endif
