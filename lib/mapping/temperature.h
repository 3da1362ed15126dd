/* Temperatures. Files hold kelvin, and -unit names the unit outside them. */
#ifndef MAPPING_TEMPERATURE_H
#define MAPPING_TEMPERATURE_H

#include "raster/kernels.h"
#include "raster/raster.h"
#include "text/settings.h"

enum temperature_unit { UNIT_KELVIN, UNIT_CELSIUS, UNIT_FAHRENHEIT };

extern const struct option_group unit_options;

enum temperature_unit settings_unit(const struct settings *settings);

/* From its name or its symbol, in either case, and with or without a sign for degrees. */
bool unit_parse(const char *text, enum temperature_unit *unit);

const char *unit_symbol(enum temperature_unit unit);

/* A difference of temperatures takes no offset. */
struct affine unit_from_kelvin(enum temperature_unit unit, bool difference);
struct affine unit_to_kelvin(enum temperature_unit unit, bool difference);

/* As F32, unless there is nothing to convert. */
struct raster *raster_in_unit(struct raster *raster, struct affine conversion);

/* From a file's kelvin to `unit`, with a note if `nodata`, which may be NULL, seems to be in
 * kelvin. */
struct raster *raster_from_kelvin(struct raster *kelvin, enum temperature_unit unit,
                                  bool difference, const double *nodata);

#endif
