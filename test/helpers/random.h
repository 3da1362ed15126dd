/* Seeded random numbers, the same on every machine. */
#ifndef TEST_RANDOM_H
#define TEST_RANDOM_H

#include "io/bytes.h"

static uint64_t random_state = 1;

static inline uint32_t random_bits(void)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(random_state >> 32);
}

static inline uint32_t random_below(uint32_t limit)
{
    return (uint32_t)((uint64_t)random_bits() * limit >> 32);
}

static inline double random_unit(void)
{
    return random_bits() * 0x1p-32;
}

/* Any bits, with zeros, subnormals, the largest, infinities and NaN coming up often. */
static inline float random_float(void)
{
    static const uint32_t special[] = {0,          1,          0x007fffff, 0x3f000000,
                                       0x3f800000, 0x7f7fffff, 0x7f800000, 0x7fc00000};
    const uint32_t bits = random_bits();
    return float_from_bits(random_below(4) ? bits : special[bits % 8] | (bits & 0x80000000));
}

#endif
