/* Writes PNG. */
#ifndef FORMATS_PNG_H
#define FORMATS_PNG_H

#include "formats/options.h"
#include "raster/raster.h"

/* From levels with maxval 255 or 65535. A PNG holds one image, so later ones are only checked. */
bool png_write(struct sink *sink, struct raster *raster, const struct write_options *options);

#endif
