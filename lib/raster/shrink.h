/* A stage that makes an image smaller. */
#ifndef RASTER_SHRINK_H
#define RASTER_SHRINK_H

#include "raster/raster.h"

/*
 * Each sample is the mean of the finite ones that it covers, or the first of them if none is. The
 * input is real, at least this large, and has at most four channels.
 */
struct raster *raster_shrink(struct raster *real, uint32_t width, uint32_t height);

#endif
