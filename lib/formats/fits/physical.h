/* From an HDU's stored samples to physical values: BZERO + BSCALE x raw, with BLANK as a hole. */
#ifndef FORMATS_FITS_PHYSICAL_H
#define FORMATS_FITS_PHYSICAL_H

#include "formats/fits/hdu.h"

/*
 * The values of `image`, which starts at plane `first`, from 0. With `marks`, integers that are not
 * scaled keep their type, and BLANK is the mark of their holes. Otherwise holes are NaN.
 */
struct raster *hdu_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                          uint64_t first, bool marks);

#endif
