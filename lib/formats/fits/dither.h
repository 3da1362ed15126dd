/* The pseudo-random numbers that a FITS compressor added before it rounded floats to integers. */
#ifndef FORMATS_FITS_DITHER_H
#define FORMATS_FITS_DITHER_H

#include "io/bytes.h"

enum { DITHER_COUNT = 10000 };

struct dither {
    float table[DITHER_COUNT];
    size_t outer, inner;
};

static inline void dither_fill(struct dither *dither)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < DITHER_COUNT; i++) {
        seed = seed * 16807 % INT32_MAX;
        dither->table[i] = (float)((double)seed / INT32_MAX);
    }
}

/* `place` is the tile's number, from 0, plus ZDITHER0 - 1. */
static inline void dither_start(struct dither *dither, uint64_t place)
{
    dither->outer = (size_t)(place % DITHER_COUNT);
    dither->inner = (size_t)(dither->table[dither->outer] * 500);
}

static inline double dither_next(struct dither *dither)
{
    const double value = dither->table[dither->inner];
    if (++dither->inner == DITHER_COUNT)
        dither_start(dither, dither->outer + 1);
    return value;
}

#endif
