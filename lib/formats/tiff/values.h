/* What a page's samples mean: which of them are no data, and what the user should know of them. */
#ifndef FORMATS_TIFF_VALUES_H
#define FORMATS_TIFF_VALUES_H

#include "formats/tiff/page.h"
#include "raster/raster.h"

/* As tiff_samples, but with no data as NaN, and with notes. It checks the number and the coding. */
struct raster *tiff_values(const struct tiff_page *page, uint32_t number, struct pool *pool);

/* GDAL's no-data text, without white space. NULL if there is none, and on failure. */
const char *tiff_nodata(struct tiff_file *file, struct pool *pool);

#endif
