/* Holes that no value marks: those of sparse blocks and of a mask. */
#ifndef FORMATS_TIFF_HOLES_H
#define FORMATS_TIFF_HOLES_H

#include "formats/tiff/page.h"

/* For both, the raster has channel `number` of the page, or for 0 all of them. */

struct raster *tiff_with_sparse_holes(struct raster *raster, const struct tiff_page *page,
                                      uint32_t number);

/* Where the page has a mask, pixels are holes where that is 0. The file is at its directory. */
struct raster *tiff_with_mask(struct raster *raster, const struct tiff_page *page, uint32_t number);

#endif
