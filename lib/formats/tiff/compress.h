/* Cuts a page into blocks, and compresses them with Deflate on several threads. */
#ifndef FORMATS_TIFF_COMPRESS_H
#define FORMATS_TIFF_COMPRESS_H

#include "formats/tiff/numbers.h"
#include "raster/raster.h"

struct blocking {
    bool tiled; /* else they are strips, of which the last has only the rows that are left */
    uint32_t width, rows;
    unsigned predictor;
};

/* Takes one compressed block. False on failure. */
typedef bool block_take_fn(void *context, const uint8_t *bytes, size_t size);

/* The raster's top row is first, and its samples are in host order. They are stored little-endian.
 */
bool tiff_compress(struct raster *raster, const struct blocking *blocking, block_take_fn *take,
                   void *context);

#endif
