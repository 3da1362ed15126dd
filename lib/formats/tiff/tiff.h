/* TIFF and BigTIFF, with GDAL's and ImageJ's additions. See tiff(5). */
#ifndef FORMATS_TIFF_H
#define FORMATS_TIFF_H

#include "writing/output.h"

extern const struct label tiff_label;
extern const struct format tiff_format;

/* Gives one entry, with no pixels. Its state is the file's georeferencing, a struct tiff_like. */
extern const struct format tiff_like_format;

/* An output's state. The caller sets the first two members, and zeroes the other. */
struct tiff_writer {
    const struct tiff_like *like; /* may be NULL */
    bool big;
    uint64_t at; /* where the next page's pixels will start */
};

/* `pixels_left`, those that are known to follow this image, may make the first choose BigTIFF. */
bool tiff_write(struct output *output, struct raster *raster, uint64_t pixels_left);

#endif
