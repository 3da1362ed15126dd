/* FITS. See fits(5). */
#ifndef FORMATS_FITS_H
#define FORMATS_FITS_H

#include "reading/reader.h"
#include "writing/output.h"

extern const struct label fits_label;
extern const struct format fits_format;
extern const struct writer fits_writer;

#endif
