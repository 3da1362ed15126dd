/* Rasters that lie in a source as an array of samples. */
#ifndef RASTER_PACKED_H
#define RASTER_PACKED_H

#include "io/source.h"
#include "raster/raster.h"

/* By rows, from the source's position, with `gap` unused bytes after each. */
struct raster *raster_packed(struct pool *pool, const struct image *image, struct source *source,
                             uint64_t gap);

/* Likewise, with each channel after the one before. */
struct raster *raster_planar(struct pool *pool, const struct image *image, struct source *source,
                             uint64_t gap);

#endif
