/* From a PNG's image data to its levels. */
#ifndef FORMATS_PNG_PIXELS_H
#define FORMATS_PNG_PIXELS_H

#include "formats/png/chunks.h"
#include "raster/raster.h"

/* The rest of the file is checked before the last row is given. */
struct raster *png_raster(struct pool *pool, struct png *png);

#endif
