/* FITS. See fits(5). */
#ifndef FORMATS_FITS_H
#define FORMATS_FITS_H

#include "reading/reader.h"
#include "writing/output.h"

extern const struct label fits_label;
extern const struct format fits_format;
extern const struct writer fits_writer;

extern const struct option_group fits_output_options, fits_like_options, fits_hdu_options;

/* The file that -like names, or NULL. */
const char *fits_like_path(const struct settings *settings);

/* Before the first image is written: takes the header from a reader that is open on that file. */
bool fits_like_read(struct output *output, struct reader *reader);

/* As 32-bit floats: the first image as the primary HDU, later ones as IMAGE extensions. */
format_write_fn fits_write;

#endif
