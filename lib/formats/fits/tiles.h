/* A raster over the tiles of a compressed image, which keeps one row of them decoded. */
#ifndef FORMATS_FITS_TILES_H
#define FORMATS_FITS_TILES_H

#include "formats/fits/hdu.h"

/* From plane `first`, from 0. Rasters that are read side by side each need a `slot`, 0 to 2. */
struct raster *tiles_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                            uint64_t first, size_t slot);

#endif
