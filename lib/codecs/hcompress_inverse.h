/* The second half of HCOMPRESS: from a tile's coefficients to its pixels. */
#ifndef CODECS_HCOMPRESS_INVERSE_H
#define CODECS_HCOMPRESS_INVERSE_H

#include "io/pool.h"

enum { H_LEVELS = 32 };

/*
 * A tile's length does not bound its size. So only those rows of coefficients are stored that are
 * not all zero, and the pixels are made a few rows at a time.
 */
struct h_transform {
    /* The caller fills these in. */
    size_t rows, columns;
    int64_t top;                 /* the coefficient for the sum of all pixels */
    int64_t reach;               /* how far smoothing may move a coefficient; 0 for none */
    struct buffer *coefficients; /* rows of int64_t; the first is all zero */
    struct buffer *places;       /* for each row of the tile, as a size_t, where it starts there */
    struct buffer *work;

    /* Level 0 is the tile, and each level above has half the sides of the one below. */
    struct h_level {
        int64_t *ring; /* the last rows that were made */
        size_t rows, columns, made;
    } levels[H_LEVELS];
    uint64_t given; /* pixels */
};

static inline int64_t *h_coefficients(const struct h_transform *tile, size_t row)
{
    const size_t *places = (const void *)tile->places->data;
    return (int64_t *)(void *)tile->coefficients->data + places[row];
}

/* Fails only for want of memory. */
bool h_inverse_start(struct h_transform *tile);

/*
 * Gives the next samples, of `bytepix` bytes in host order, signed unless they are single bytes,
 * and clamped to that range.
 */
void h_inverse_take(struct h_transform *tile, void *to, size_t bytepix, size_t count);

#endif
