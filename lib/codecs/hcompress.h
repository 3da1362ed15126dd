/* HCOMPRESS, of FITS tile compression: a wavelet transform whose bit planes are quadtrees. */
#ifndef CODECS_HCOMPRESS_H
#define CODECS_HCOMPRESS_H

#include "codecs/bits.h"
#include "codecs/hcompress_inverse.h"

struct hcompress {
    struct h_transform transform; /* once it has been read, h_inverse_take gives the pixels */
    int64_t scale;
    uint8_t planes[3];
    struct bits in;
};

/* It serves one tile after another. */
struct hcompress *hcompress_new(struct pool *pool);

/* Reads a tile's header, or fails if it has none. BITS_PADDING bytes must follow the input. */
bool hcompress_open(struct hcompress *tile, const uint8_t *from, size_t size);

/* Reads the rest. Fails if that is bad, or, with a report, for want of memory. */
bool hcompress_read(struct hcompress *tile, bool smooth);

#endif
