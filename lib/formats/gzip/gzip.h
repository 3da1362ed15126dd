/* gzip is not an image format: it swaps the reader's source for one that unpacks it. */
#ifndef FORMATS_GZIP_H
#define FORMATS_GZIP_H

#include "reading/format.h"

extern const struct label gzip_label;
extern const struct format gzip_format;

#endif
