/* A stage that makes colour from a Bayer mosaic. */
#ifndef COMPUTE_DEMOSAIC_H
#define COMPUTE_DEMOSAIC_H

#include "raster/raster.h"

/* The colours of the cell at the top left, in reading order. */
#define MOSAIC_PATTERNS "RGGB|BGGR|GRBG|GBRG"

/*
 * From a real grey raster. A pixel keeps its own sample, and each of its other colours is the mean
 * of the valid neighbours of that colour, or NaN. `pattern` starts with one of those above.
 */
struct raster *raster_demosaic(struct raster *real, const char *pattern);

#endif
