/*
 * The inner loops that have vector versions. Each version gives the same bits as its twin in
 * plain C. Where input and output samples are the same size, `to` may be `from`.
 */
#ifndef RASTER_KERNELS_H
#define RASTER_KERNELS_H

#include "image/type.h"

/*
 * The largest values below one half. Adding one to p >= 0 and truncating gives floor(p + 0.5) as
 * if that sum were exact, which adding 0.5 itself does not.
 */
#define UNDER_HALF_F 0x1.fffffep-2F
#define UNDER_HALF 0x1.fffffffffffffp-2

/* (v + before) * times + after, in double. */
struct affine {
    double before, times, after;
};

/* (v - low) / span * gain, each step rounded to float, as in Netpbm. */
struct line {
    float low, span, gain;
};

/* Running totals over the finite samples. */
struct survey {
    double low, high; /* given: a sample below or above these counts as outside */
    double min, max;
    uint64_t valid, outside;
};

/* A curve as straight pieces, indexed by the top 16 bits of a float that is not negative. */
enum { CURVE_PIECES = 0x7f80 };
struct curve_piece {
    float start, slope; /* the slope is per unit of the low 16 bits */
};

/* Running totals over the finite samples in each of eight columns. */
enum { LANES = 8 };
struct lanes {
    double shift[LANES]; /* given: subtracted before summing, to keep the sums small */
    double sum[LANES], squares[LANES];
    float min[LANES], max[LANES];
    uint32_t valid[LANES], nan[LANES];
};

struct kernels {
    void (*swap)(void *samples, size_t size, size_t count);
    /* Every third sample of four bytes: one channel of colour floats. */
    void (*plane)(void *to, const void *from, size_t count);
    /* From U8 or U16: v * first * second. */
    void (*widen)(float *to, const void *from, enum sample_type type, size_t count, float first,
                  float second);
    /* Returns whether a finite sample became infinite. */
    bool (*affine)(float *to, const float *from, size_t count, const struct affine *affine);
    /* `low` and `high` must be values that a float holds. */
    void (*survey)(struct survey *survey, const float *from, size_t count);
    /* To level_type(maxval): rounded and clamped, with NaN as 0. */
    void (*quantize)(void *to, const float *from, size_t count, const struct line *line,
                     uint32_t maxval);
    /* NaN and what is negative count as 0. Returns whether a piece gave NaN. */
    bool (*curve)(float *to, const float *from, size_t count, const struct line *line,
                  const struct curve_piece *pieces);
    /* Over `rows` groups of LANES samples that start `stride` samples apart. */
    void (*moments)(struct lanes *lanes, const float *from, size_t rows, size_t stride);
};

extern const struct kernels kernels_plain;

/* NULL unless cpu_has_avx2. */
const struct kernels *kernels_avx2(void);

/* The best there are. */
const struct kernels *kernels(void);

#endif
