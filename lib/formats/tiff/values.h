/* What a page's samples mean: which of them are holes, and what the user should know of them. */
#ifndef FORMATS_TIFF_VALUES_H
#define FORMATS_TIFF_VALUES_H

#include "formats/tiff/page.h"

/*
 * As tiff_samples, but it checks the number and the coding, and the holes are marked or NaN. Unless
 * the image is kept, notes tell of what gives the values another meaning.
 */
struct raster *tiff_values(const struct tiff_page *page, uint32_t number, bool is_kept,
                           struct pool *pool);

/* GDAL's no-data text, without white space. NULL if there is none, and on failure. */
const char *tiff_nodata(struct tiff_file *file, struct pool *pool);

#endif
