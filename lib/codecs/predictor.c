#include "codecs/predictor.h"

#include "io/cpu.h"

/* No compiler vectorises a running sum. All that it needs of a CPU is a shuffle of bytes. */
#if HAVE_AVX2 || HAVE_NEON
#define HAS_VECTOR_SUM
typedef uint8_t vector8 __attribute__((vector_size(16)));
typedef uint16_t vector16 __attribute__((vector_size(16)));
typedef uint32_t vector32 __attribute__((vector_size(16)));

/* Byte i of a shuffle is byte places[i] of `v`, or 0 if that is negative. */
#if HAVE_AVX2
#include <immintrin.h>
#define VECTORS AVX2
#define CPU_HAS_VECTORS cpu_has_avx2()
#define SHUFFLE(v, places) ((vector8)_mm_shuffle_epi8((__m128i)(v), (__m128i)(places)))
#else
#include <arm_neon.h>
#define VECTORS
#define CPU_HAS_VECTORS true
#define SHUFFLE(v, places) ((vector8)vqtbl1q_u8((uint8x16_t)(v), (uint8x16_t)(places)))
#endif

VECTORS static inline vector8 add_words(vector8 a, vector8 b, size_t size)
{
    if (size == 1)
        return a + b;
    return size == 2 ? (vector8)((vector16)a + (vector16)b) : (vector8)((vector32)a + (vector32)b);
}

/* Each vector is summed in four doubling shifts, and then takes the last sums of the one before. */
VECTORS static inline void sum_vectors(uint8_t *bytes, size_t length, size_t size, size_t step)
{
    uint8_t last[16];
    for (size_t i = 0; i < 16; i++)
        last[i] = i < step ? (uint8_t)(16 - step + i) : last[i - step];
    const vector8 places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    vector8 carry, shifts[4], before = {0};
    memcpy(&carry, last, sizeof carry);
    for (size_t i = 0; i < 4; i++) {
        const uint8_t distance = (uint8_t)at_most(step << i, 16);
        shifts[i] = places - distance;
    }
    for (size_t at = 0; at < length; at += 16) {
        vector8 v;
        memcpy(&v, bytes + at, sizeof v);
        v = add_words(v, SHUFFLE(v, shifts[0]), size);
        v = add_words(v, SHUFFLE(v, shifts[1]), size);
        v = size < 4 ? add_words(v, SHUFFLE(v, shifts[2]), size) : v;
        v = size < 2 ? add_words(v, SHUFFLE(v, shifts[3]), size) : v;
        before = add_words(v, SHUFFLE(before, carry), size);
        memcpy(bytes + at, &before, sizeof before);
    }
}

/* Does the words that fill whole vectors, and returns how many those are. */
VECTORS static size_t sum_most(void *words, size_t size, size_t count, size_t stride)
{
    const size_t length = count * size / 16 * 16;
    if (size == 1)
        sum_vectors(words, length, 1, stride);
    else if (size == 2)
        sum_vectors(words, length, 2, 2 * stride);
    else
        sum_vectors(words, length, 4, 4 * stride);
    return length / size;
}
#endif

#define SUM_EACH(type)                     \
    for (size_t i = first; i < count; i++) \
    ((type *)words)[i] += ((type *)words)[i - stride]

void predictor_sum(void *words, size_t size, size_t count, size_t stride)
{
    size_t first = stride;
#ifdef HAS_VECTOR_SUM
    if (size <= 4 && size * stride <= 16 && size * count >= 32 && CPU_HAS_VECTORS)
        first = sum_most(words, size, count, stride);
#endif
    switch (size) {
        /* clang-format off */
    case 1: SUM_EACH(uint8_t); break;
    case 2: SUM_EACH(uint16_t); break;
    case 4: SUM_EACH(uint32_t); break;
    default: SUM_EACH(uint64_t); break;
        /* clang-format on */
    }
}

/* The bias cancels out at every second byte. */
static void remove_bias(uint8_t *bytes, size_t count)
{
    const uint16_t second_byte = host_is_big_endian() ? 0x0080 : 0x8000;
    for (size_t i = 0; i < count / 2; i++) {
        uint16_t pair;
        memcpy(&pair, bytes + 2 * i, sizeof pair);
        pair ^= second_byte;
        memcpy(bytes + 2 * i, &pair, sizeof pair);
    }
}
AVX2_TWIN(void, remove_bias, (uint8_t * bytes, size_t count), remove_bias(bytes, count))

void predictor_sum_biased(uint8_t *bytes, size_t count)
{
    predictor_sum(bytes, 1, count, 1);
    FASTEST(remove_bias)(bytes, count);
}

static void join(uint8_t *restrict to, const uint8_t *from, ptrdiff_t step, size_t size,
                 size_t count)
{
    if (size == 2) {
        const uint8_t *second = from + step;
        for (size_t i = 0; i < count; i++) {
            to[2 * i] = from[i];
            to[2 * i + 1] = second[i];
        }
    } else if (size == 4) {
        const uint8_t *second = from + step, *third = second + step, *fourth = third + step;
        for (size_t i = 0; i < count; i++) {
            to[4 * i] = from[i];
            to[4 * i + 1] = second[i];
            to[4 * i + 2] = third[i];
            to[4 * i + 3] = fourth[i];
        }
    } else {
        for (size_t place = 0; place < size; place++) {
            const uint8_t *plane = from + (ptrdiff_t)place * step;
            for (size_t i = 0; i < count; i++)
                to[size * i + place] = plane[i];
        }
    }
}
AVX2_TWIN(void, join,
          (uint8_t *restrict to, const uint8_t *from, ptrdiff_t step, size_t size, size_t count),
          join(to, from, step, size, count))

void predictor_join(void *to, const uint8_t *planes, size_t size, size_t count, bool reversed)
{
    const uint8_t *first = reversed ? planes + (size - 1) * count : planes;
    const ptrdiff_t step = reversed ? -(ptrdiff_t)count : (ptrdiff_t)count;
    FASTEST(join)(to, first, step, size, count);
}
