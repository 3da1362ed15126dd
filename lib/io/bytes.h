/* Sizes, byte order and character classes. */
#ifndef IO_BYTES_H
#define IO_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* Arithmetic on sizes from a file saturates here, which no input reaches and off_t still holds. */
#define SIZE_HUGE (UINT64_C(1) << 62)

static inline uint64_t size_add(uint64_t a, uint64_t b)
{
    return a >= SIZE_HUGE || b >= SIZE_HUGE - a ? SIZE_HUGE : a + b;
}

static inline uint64_t size_mul(uint64_t a, uint64_t b)
{
    return a && b > SIZE_HUGE / a ? SIZE_HUGE : a * b;
}

static inline uint64_t divide_up(uint64_t a, uint64_t b)
{
    return a / b + (a % b != 0);
}

static inline size_t at_most(uint64_t n, size_t limit)
{
    return n < limit ? (size_t)n : limit;
}

static inline bool host_is_big_endian(void)
{
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 0;
}

static inline uint64_t load_uint(const uint8_t *from, size_t size, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | from[big_endian ? i : size - 1 - i];
    return value;
}

static inline void store_uint(uint8_t *to, size_t size, bool big_endian, uint64_t value)
{
    for (size_t i = 0; i < size; i++, value >>= 8)
        to[big_endian ? size - 1 - i : i] = (uint8_t)value;
}

/* For inner loops: compilers make one instruction of each of these. */
static inline uint32_t swap32(uint32_t v)
{
    return v << 24 | (v & 0xff00) << 8 | (v >> 8 & 0xff00) | v >> 24;
}

static inline uint64_t swap64(uint64_t v)
{
    return (uint64_t)swap32((uint32_t)v) << 32 | swap32((uint32_t)(v >> 32));
}

static inline uint64_t load64(const uint8_t *from, bool big_endian)
{
    uint64_t value;
    memcpy(&value, from, sizeof value);
    return big_endian == host_is_big_endian() ? value : swap64(value);
}

static inline void store64(uint8_t *to, bool big_endian, uint64_t value)
{
    value = big_endian == host_is_big_endian() ? value : swap64(value);
    memcpy(to, &value, sizeof value);
}

/* The argument of these two is not 0. */
static inline unsigned leading_zeros(uint64_t v)
{
#ifdef __GNUC__
    return (unsigned)__builtin_clzll(v);
#else
    unsigned count = 0;
    for (; !(v >> 63); v <<= 1)
        count++;
    return count;
#endif
}

static inline unsigned trailing_zeros(uint64_t v)
{
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(v);
#else
    return 63 - leading_zeros(v & (~v + 1));
#endif
}

#define EACH_BYTE UINT64_C(0x0101010101010101)

static inline unsigned count_ones(uint64_t v)
{
    v -= v >> 1 & 0x55 * EACH_BYTE;
    v = (v & 0x33 * EACH_BYTE) + (v >> 2 & 0x33 * EACH_BYTE);
    return (unsigned)(((v + (v >> 4)) & 0x0f * EACH_BYTE) * EACH_BYTE >> 56);
}

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float float_from_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint64_t double_bits(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_from_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

#endif
