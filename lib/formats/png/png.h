/* PNG. See png(5). */
#ifndef FORMATS_PNG_H
#define FORMATS_PNG_H

#include "writing/output.h"

extern const struct label png_label;
extern const struct format png_format;
extern const struct writer png_writer;

/* From levels. A PNG holds one image, so later ones are only checked. */
format_write_fn png_write;

#endif
