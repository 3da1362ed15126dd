/* Writes FITS. */
#ifndef FORMATS_FITS_WRITE_H
#define FORMATS_FITS_WRITE_H

#include "formats/fits/keys.h"
#include "formats/options.h"
#include "raster/raster.h"

/* As 32-bit floats: the first image as the primary HDU, later ones as IMAGE extensions. */
bool fits_write(struct sink *sink, struct raster *raster, const struct fits_keys *keys,
                const struct write_options *options);

#endif
