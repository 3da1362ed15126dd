/* The ways in which a row's bytes are predicted from those to the left and above. */
#ifndef FORMATS_PNG_FILTER_H
#define FORMATS_PNG_FILTER_H

#include "io/bytes.h"

enum filter { FILTER_NONE, FILTER_SUB, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH, FILTERS };

static inline int16_t difference(int16_t a, int16_t b)
{
    const int16_t forward = (int16_t)(a - b), backward = (int16_t)-forward;
    return (int16_t)(forward > backward ? forward : backward);
}

static inline uint8_t paeth(uint8_t left, uint8_t up, uint8_t corner)
{
    const int16_t to_left = difference(up, corner), to_up = difference(left, corner);
    const int16_t to_corner = difference((int16_t)(left + up), (int16_t)(2 * corner));
    const uint8_t other = to_up <= to_corner ? up : corner;
    const int16_t to_other = (int16_t)(to_up <= to_corner ? to_up : to_corner);
    return to_left <= to_other ? left : other;
}

/* Undoing a filter may read this many bytes past the end of either row. */
enum { FILTER_SLACK = 8 };

/* `pixel` is the filter's step: 1, 2, 3, 4, 6 or 8 bytes. */
void png_unfilter(enum filter filter, uint8_t *restrict row, const uint8_t *above, size_t pixel,
                  size_t size);

#endif
