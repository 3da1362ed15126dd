/* PFM, with its half-float and RGBA relatives. See pfm(5). */
#ifndef FORMATS_PFM_H
#define FORMATS_PFM_H

#include "formats/options.h"
#include "formats/table.h"
#include "raster/raster.h"

extern const struct formats pfm_only;

/* As 32-bit floats in PF or Pf, which every reader takes. */
bool pfm_write(struct sink *sink, struct raster *raster, const struct write_options *options);

/* A raster that came from PFM, in the same variant, and its rows as they come. */
bool pfm_write_verbatim(struct sink *sink, struct raster *raster);

#endif
