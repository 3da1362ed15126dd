/* Decoding the scanlines of a Radiance picture. */
#ifndef FORMATS_HDR_SCANLINES_H
#define FORMATS_HDR_SCANLINES_H

#include "io/source.h"
#include "raster/raster.h"

/*
 * The scanlines that start at the source's position, as the rows of `image`, whose one U32 sample
 * has a pixel's four bytes, the first as its lowest. It is random if the source is seekable.
 */
struct raster *scanlines_open(struct pool *pool, const struct image *image, struct source *source);

/* Moves the source past the last scanline. */
bool scanlines_finish(struct raster *raster);

#endif
