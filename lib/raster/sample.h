/* Conversions between arrays of samples, in host byte order. */
#ifndef RASTER_SAMPLE_H
#define RASTER_SAMPLE_H

#include "image/type.h"

/* How many samples to work on at a time in an array on the stack. */
enum { SAMPLE_RUN = 1024 };

/* The type must be one that fits a float. */
void samples_to_float(float *to, const void *from, enum sample_type type, size_t count);

void samples_to_double(double *to, const void *from, enum sample_type type, size_t count);

/*
 * To any type but F16 and U64. Integers are rounded and clamped, and NaN gives
 * 0. Returns how many values the type has no room for: those clamped, or finite ones made infinite.
 */
size_t samples_from_double(void *to, enum sample_type type, const double *from, size_t count);

/* To the nearest, and to the even one of two. Returns how many finite values became infinite. */
size_t samples_to_half(uint16_t *to, const float *from, size_t count);

/* Copies `count` items of `size` bytes, with a step in bytes on either side. */
void copy_strided(void *to, ptrdiff_t to_step, const void *from, ptrdiff_t from_step, size_t size,
                  size_t count);

/* Takes an item of 2 or 4 bytes from each of three rows in turn, `count` times. */
void copy_interleaved(void *to, const uint8_t *const rows[3], size_t size, size_t count);

/* Sample `i` of an F32 or F64 array. */
static inline double real_at(const void *samples, enum sample_type type, size_t i)
{
    return type == F32 ? ((const float *)samples)[i] : ((const double *)samples)[i];
}

/* Sample `i` of a U8 or U16 array. */
static inline unsigned level_at(const void *samples, enum sample_type type, size_t i)
{
    return type == U8 ? ((const uint8_t *)samples)[i] : ((const uint16_t *)samples)[i];
}

static inline void level_put(void *samples, enum sample_type type, size_t i, unsigned level)
{
    if (type == U8)
        ((uint8_t *)samples)[i] = (uint8_t)level;
    else
        ((uint16_t *)samples)[i] = (uint16_t)level;
}

#endif
