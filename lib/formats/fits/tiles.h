/* The samples of a compressed image, whose table has a row for each tile. */
#ifndef FORMATS_FITS_TILES_H
#define FORMATS_FITS_TILES_H

#include "formats/fits/hdu.h"

/*
 * From plane `first`, from 0. The image has one channel or three.
 * Integers that may be null come as floats, with BLANK applied; if they are unsigned 64-bit ones,
 * then with BZERO too, since a double cannot wait for it.
 */
struct raster *tiles_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                            uint64_t first);

#endif
