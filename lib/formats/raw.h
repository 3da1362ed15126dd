/* RAW, with the seven-line header of PAWT and tkimg or with none. See raw(5). */
#ifndef FORMATS_RAW_H
#define FORMATS_RAW_H

#include "formats/options.h"
#include "formats/table.h"
#include "raster/raster.h"

extern const struct formats raw_only;

/* The types that a header can name, in the order of raw_types. */
#define RAW_TYPE_NAMES "byte|short|int|float|double"
extern const enum sample_type raw_types[5];

bool raw_write(struct sink *sink, struct raster *raster, enum sample_type type,
               const struct write_options *options);

#endif
