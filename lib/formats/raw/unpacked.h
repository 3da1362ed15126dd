/* A sensor's frame of 10, 12 or 14 bits a sample, as shorts. */
#ifndef FORMATS_RAW_UNPACKED_H
#define FORMATS_RAW_UNPACKED_H

#include "codecs/unpack.h"
#include "io/source.h"
#include "raster/raster.h"

struct packed_rows {
    enum packing packing;
    unsigned bits;
    uint64_t gap; /* bytes after each row */
};

uint64_t packed_frame_size(const struct packed_rows *rows, const struct image *image);

/* From the source's position. */
struct raster *raster_unpacked(struct pool *pool, const struct image *image, struct source *source,
                               const struct packed_rows *rows);

#endif
