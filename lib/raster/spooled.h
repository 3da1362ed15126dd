/* Copies of rasters, in a spool. */
#ifndef RASTER_SPOOLED_H
#define RASTER_SPOOLED_H

#include "io/spool.h"
#include "raster/raster.h"

/* Adds all of the raster's pixels to the spool. */
bool raster_append(struct raster *raster, struct spool *spool);

/* The same to a new spool. NULL on failure and when given NULL. */
struct spool *raster_to_spool(struct raster *raster, struct pool *pool);

/* A random raster, whose pixels lie in the spool from `start`. */
struct raster *raster_spooled(struct pool *pool, const struct image *image,
                              const struct spool *spool, uint64_t start);

/* Reads all of the raster now, and returns a random copy. NULL as above. */
struct raster *raster_copy(struct raster *raster);

#endif
