/* The stored samples of a page, as a raster. */
#ifndef FORMATS_TIFF_BLOCKS_H
#define FORMATS_TIFF_BLOCKS_H

#include "formats/tiff/page.h"
#include "raster/raster.h"

/* Channel `number`, from 1, which the page has; or all of them, for 0. Sparse blocks give 0. */
struct raster *tiff_samples(const struct tiff_page *page, uint32_t number, struct pool *pool);

#endif
