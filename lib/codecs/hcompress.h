/* HCOMPRESS, of FITS tile compression: a wavelet transform whose bit planes are quadtrees. */
#ifndef CODECS_HCOMPRESS_H
#define CODECS_HCOMPRESS_H

#include "codecs/bits.h"
#include "io/pool.h"

enum { HCOMPRESS_LEVELS = 32 };

/*
 * A tile's length does not bound its size. So only those rows of coefficients are stored that are
 * not all zero, and the pixels are made a few rows at a time.
 */
struct hcompress {
    size_t rows, columns;
    int64_t scale, top;
    uint8_t planes[3];
    struct bits in;

    struct buffer *coefficients; /* rows of int64_t; the first is all zero */
    struct buffer *places;       /* for each row of the tile, as a size_t, where it starts there */
    struct buffer *work;

    /* Level 0 is the tile, and each level above has half the sides of the one below. */
    struct hcompress_level {
        int64_t *ring; /* the last rows that were made */
        size_t rows, columns, made;
    } levels[HCOMPRESS_LEVELS];
    int64_t reach;  /* of the smoothing */
    uint64_t given; /* pixels */
};

/* It serves one tile after another. */
struct hcompress *hcompress_new(struct pool *pool);

/* Reads a tile's header, or fails if it has none. BITS_PADDING bytes must follow the input. */
bool hcompress_open(struct hcompress *tile, const uint8_t *from, size_t size);

/* Reads the rest. Fails if that is bad, or, with a report, for want of memory. */
bool hcompress_read(struct hcompress *tile, bool smooth);

/*
 * Gives the next samples, of `bytepix` bytes in host order, signed unless they are single bytes,
 * and clamped to that range.
 */
void hcompress_take(struct hcompress *tile, void *to, size_t bytepix, size_t count);

/* What the two halves of the decoder share. */

bool hcompress_start_inverse(struct hcompress *tile);

static inline int64_t *hcompress_row(const struct hcompress *tile, size_t row)
{
    const size_t *places = (const void *)tile->places->data;
    return (int64_t *)(void *)tile->coefficients->data + places[row];
}

#endif
