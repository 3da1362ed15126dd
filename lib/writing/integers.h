/* The stage that rounds values to an integer type. */
#ifndef WRITING_INTEGERS_H
#define WRITING_INTEGERS_H

#include "raster/raster.h"

/*
 * To any integer type but U64. Values round to the nearest and clamp. Holes become `fill`, which is
 * then the image's no-data value, unless that is NaN. A note counts what was lost.
 */
struct raster *raster_integers(struct raster *raster, enum sample_type type, double fill);

#endif
