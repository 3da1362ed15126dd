/* FITS. See fits(5). */
#ifndef FORMATS_FITS_H
#define FORMATS_FITS_H

#include "reading/output.h"

extern const struct label fits_label;
extern const struct format fits_format;

extern const struct option_group fits_output_options;

/* As 32-bit floats: the first image as the primary HDU, later ones as IMAGE extensions. */
format_write_fn fits_write;

#endif
