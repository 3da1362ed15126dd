/* Checks both conversions of half floats against arithmetic, at every half and on either side. */
#include "raster/sample.h"

#include <math.h>
#include <stdio.h>

enum { HALVES = 65536, INFINITE = 0x7c00, SIGN = 0x8000 };

/* Infinity counts as the next step after the largest finite half. */
static float magnitude_of(unsigned half)
{
    const int exponent = (int)(half >> 10 & 31), mantissa = (int)(half & 1023);
    return (float)(exponent ? ldexp(1024 + mantissa, exponent - 25) : ldexp(mantissa, -24));
}

static bool widens(void)
{
    static uint16_t halves[HALVES];
    static float floats[HALVES];
    for (unsigned half = 0; half < HALVES; half++)
        halves[half] = (uint16_t)half;
    samples_to_float(floats, halves, F16, HALVES);
    for (unsigned half = 0; half < HALVES; half++) {
        const bool is_finite = (half & INFINITE) != INFINITE;
        const uint32_t rest =
            is_finite ? float_bits(magnitude_of(half)) : 0x7f800000 | (half & 1023) << 13;
        if (load_uint((uint8_t *)&floats[half], 4, host_is_big_endian()) !=
            ((half & SIGN) << 16 | rest))
            return !printf("half %#x is widened wrongly\n", half);
    }
    return true;
}

/* Nine copies fill a vector, and leave one for the plain code. */
static bool narrows(uint32_t bits, unsigned wanted)
{
    const bool overflows =
        (wanted & ~(unsigned)SIGN) == INFINITE && isfinite(float_from_bits(bits));
    float floats[9];
    uint16_t halves[9];
    for (size_t i = 0; i < 9; i++)
        memcpy(&floats[i], &bits, sizeof bits);
    const size_t overflowed = samples_to_half(halves, floats, 9);
    return (halves[0] == wanted && halves[8] == wanted && overflowed == (overflows ? 9 : 0)) ||
           !printf("float %#x gives %#x and %#x\n", (unsigned)bits, halves[0], halves[8]);
}

int main(void)
{
    bool good = widens();
    for (unsigned half = 0; good && half < HALVES; half++) {
        const uint32_t sign = (half & SIGN) << 16;
        if ((half & INFINITE) == INFINITE) {
            good = narrows(sign | 0x7f800001 | (half & 1023) << 13, half | 0x200);
            continue;
        }
        const uint32_t tie = sign | float_bits((magnitude_of(half) + magnitude_of(half + 1)) / 2);
        good = narrows(sign | float_bits(magnitude_of(half)), half) && narrows(tie - 1, half) &&
               narrows(tie, half + half % 2) && narrows(tie + 1, half + 1);
    }
    return !(good && narrows(1, 0) && narrows(0x7f7fffff, INFINITE) && narrows(0xff800000, 0xfc00));
}
