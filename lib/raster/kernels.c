/* The plain kernels, written so that compilers can vectorise them, and the choice of a set. */
#include "raster/kernels.h"

#include <float.h>
#include <math.h>

static void swap(void *samples, size_t size, size_t count)
{
    if (size == 2) {
        uint16_t *v = samples;
        for (size_t i = 0; i < count; i++)
            v[i] = (uint16_t)(v[i] << 8 | v[i] >> 8);
    } else if (size == 4) {
        uint32_t *v = samples;
        for (size_t i = 0; i < count; i++)
            v[i] = swap32(v[i]);
    } else {
        uint64_t *v = samples;
        for (size_t i = 0; i < count; i++)
            v[i] = swap64(v[i]);
    }
}

static void plane(void *to, const void *from, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((float *)to)[i] = ((const float *)from)[3 * i];
}

/* Each assignment rounds, even where float arithmetic is done in double. */
static inline float times(float v, float first, float second)
{
    const float product = v * first;
    return product * second;
}

static void widen(float *to, const void *from, enum sample_type type, size_t count, float first,
                  float second)
{
    if (type == U8)
        for (size_t i = 0; i < count; i++)
            to[i] = times(((const uint8_t *)from)[i], first, second);
    else
        for (size_t i = 0; i < count; i++)
            to[i] = times(((const uint16_t *)from)[i], first, second);
}

static bool affine(float *to, const float *from, size_t count, const struct affine *affine)
{
    const struct affine a = *affine;
    int overflowed = 0;
    for (size_t i = 0; i < count; i++) {
        const float v = from[i], result = (float)((v + a.before) * a.times + a.after);
        overflowed |= (fabsf(v) <= FLT_MAX) & (fabsf(result) > FLT_MAX);
        to[i] = result;
    }
    return overflowed;
}

/* An integer that sorts as the float does, and back: compilers vectorise only integer minima. */
static inline int32_t ordered(int32_t bits)
{
    return bits < 0 ? bits ^ INT32_MAX : bits;
}

static void survey(struct survey *survey, const float *from, size_t count)
{
    const float low = (float)survey->low, high = (float)survey->high;
    int32_t min = INT32_MAX, max = INT32_MIN;
    uint32_t valid = 0, outside = 0;
    for (size_t i = 0; i < count; i++) {
        const float v = from[i];
        const int32_t finite = -(int32_t)(fabsf(v) <= FLT_MAX);
        const int32_t key = ordered((int32_t)float_bits(v)) & finite;
        const int32_t for_min = key | (~finite & INT32_MAX), for_max = key | (~finite & INT32_MIN);
        min = for_min < min ? for_min : min;
        max = for_max > max ? for_max : max;
        valid += (uint32_t)(finite & 1);
        outside += (uint32_t)(finite & ((v < low) | (v > high)));
    }
    if (!valid)
        return;
    /* Adding 0 turns -0 into 0, so that it does not matter which came first. */
    const double least = float_from_bits((uint32_t)ordered(min)) + 0.0;
    const double most = float_from_bits((uint32_t)ordered(max)) + 0.0;
    survey->min = least < survey->min ? least : survey->min;
    survey->max = most > survey->max ? most : survey->max;
    survey->valid += valid;
    survey->outside += outside;
}

static inline float along(float v, struct line line, float top)
{
    const float offset = v - line.low, t = offset / line.span, p = t * line.gain;
    const float positive = p > 0 ? p : 0;
    return positive < top ? positive : top;
}

static void quantize(void *to, const float *from, size_t count, const struct line *line,
                     uint32_t maxval)
{
    const struct line l = *line;
    const float top = (float)maxval;
    if (level_type(maxval) == U8)
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)to)[i] = (uint8_t)(int32_t)(float)(along(from[i], l, top) + UNDER_HALF_F);
    else
        for (size_t i = 0; i < count; i++)
            ((uint16_t *)to)[i] = (uint16_t)(int32_t)(float)(along(from[i], l, top) + UNDER_HALF_F);
}

static bool curve(float *to, const float *from, size_t count, const struct line *line,
                  const struct curve_piece *pieces)
{
    const struct line l = *line;
    int missed = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t bits = float_bits(along(from[i], l, FLT_MAX));
        const struct curve_piece piece = pieces[bits >> 16];
        const float rise = piece.slope * (float)(int32_t)(bits & 0xffff);
        to[i] = piece.start + rise;
        missed |= isnan(piece.start);
    }
    return missed;
}

static void moments(struct lanes *lanes, const float *from, size_t rows, size_t stride)
{
    struct lanes l = *lanes;
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < LANES; i++) {
            const float v = from[row * stride + i];
            const bool finite = fabsf(v) <= FLT_MAX;
            /* Every choice is between floats, since one between doubles is not vectorised. */
            const float held = finite ? v : 0, weight = finite ? 1 : 0;
            const float for_min = finite ? v : INFINITY, for_max = finite ? v : -INFINITY;
            const double offset = (held - l.shift[i]) * weight;
            l.sum[i] += offset;
            l.squares[i] += offset * offset;
            l.min[i] = for_min < l.min[i] ? for_min : l.min[i];
            l.max[i] = for_max > l.max[i] ? for_max : l.max[i];
            l.valid[i] += finite;
            l.nan[i] += isnan(v) != 0;
        }
    }
    *lanes = l;
}

const struct kernels kernels_plain = {swap, plane, widen, affine, survey, quantize, curve, moments};

const struct kernels *kernels(void)
{
    const struct kernels *vector = kernels_avx2();
    return vector ? vector : &kernels_plain;
}
