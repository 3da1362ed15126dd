/* PFM, with its half-float and RGBA relatives. See pfm(5). */
#ifndef FORMATS_PFM_H
#define FORMATS_PFM_H

#include "writing/output.h"

extern const struct label pfm_label;
extern const struct format pfm_format;

/* As 32-bit floats in PF or Pf, which every reader takes. */
format_write_fn pfm_write;

/* A raster that came from PFM, in the same variant, and its rows as they come. */
format_write_fn pfm_write_verbatim;

#endif
