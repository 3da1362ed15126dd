/* Converts between the bits of a half float and those of a float. */
#ifndef CODECS_HALF_H
#define CODECS_HALF_H

#include "io/bytes.h"

#include <math.h>

/* A NaN keeps its payload, and a signalling one stays so. */
static inline uint32_t half_to_float_bits(uint16_t half)
{
    const uint32_t sign = (half & 0x8000U) << 16, magnitude = half & 0x7fffU;
    const uint32_t normal = (magnitude << 13) + (magnitude >= 0x7c00 ? 224U << 23 : 112U << 23);
    const uint32_t subnormal = float_bits((float)(int32_t)magnitude * 0x1p-24F);
    return sign | (magnitude < 0x400 ? subnormal : normal);
}

/* The least magnitude that rounds to infinity as a half. */
#define HALF_OVERFLOW 65520.0F

static inline uint16_t float_bits_to_half(uint32_t bits)
{
    const uint32_t sign = bits >> 16 & 0x8000, magnitude = bits & 0x7fffffff;
    const uint32_t kept = magnitude >> 13;
    if (magnitude > float_bits(INFINITY))
        return (uint16_t)(sign | 0x7e00 | (kept & 0x1ff));
    if (magnitude >= float_bits(HALF_OVERFLOW))
        return (uint16_t)(sign | 0x7c00);
    if (magnitude >= float_bits(0x1p-14F))
        return (uint16_t)(sign | (magnitude - (112U << 23) + 0xfff + (kept & 1)) >> 13);
    /* Floats near 0.5 are as far apart as subnormal halves, so the addition does the rounding. */
    const float shifted = float_from_bits(magnitude) + 0.5F;
    return (uint16_t)(sign | (float_bits(shifted) - float_bits(0.5F)));
}

#endif
