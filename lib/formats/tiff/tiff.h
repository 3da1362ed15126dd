/* TIFF and BigTIFF, with GDAL's and ImageJ's additions. See tiff(5). */
#ifndef FORMATS_TIFF_H
#define FORMATS_TIFF_H

#include "writing/output.h"

extern const struct label tiff_label;
extern const struct format tiff_format;
extern const struct writer tiff_writer;

/* Gives one entry, with no pixels. Its state is the file's georeferencing, a struct tiff_like. */
extern const struct format tiff_like_format;

/* An output's state. The caller sets the first two members, and zeroes the other. */
struct tiff_writer {
    const struct tiff_like *like; /* may be NULL */
    bool big;
    uint64_t at; /* where the next page's pixels will start */
};

format_write_fn tiff_write;

#endif
