/* HCOMPRESS, of FITS tile compression: a wavelet transform whose bit planes are quadtrees. */
#ifndef CODECS_HCOMPRESS_H
#define CODECS_HCOMPRESS_H

#include "codecs/bits.h"

struct hcompress {
    unsigned bytepix; /* given: 1, 2, 4 or 8 */
    bool smooth;      /* given */
    size_t rows, columns;
    int64_t scale, top;
    uint8_t planes[3];
    struct bits in;
};

/* Reads a tile's header, or fails if it has none. BITS_PADDING bytes must follow the input. */
bool hcompress_open(struct hcompress *tile, const uint8_t *from, size_t size);

/* How many bytes of room the decoder needs to work in. */
uint64_t hcompress_room(const struct hcompress *tile);

/*
 * Gives samples of `bytepix` bytes in host order, signed unless they are single bytes, and clamped
 * to that range. Fails if the input is bad.
 */
bool hcompress_decode(struct hcompress *tile, void *to, void *room);

/* For the decoder, in hcompress_inverse.c. This spoils the coefficients. */
void hcompress_invert(const struct hcompress *tile, void *to, int64_t *coefficients,
                      int64_t *const spare[2]);

#endif
