#include "codecs/predictor.h"

#include "io/cpu.h"

#define SUBTRACT_EACH(type)                 \
    for (size_t i = stride; i < count; i++) \
    ((type *)to)[i] = (type)(((const type *)words)[i] - ((const type *)words)[i - stride])

static void subtract(void *restrict to, const void *words, size_t size, size_t count, size_t stride)
{
    switch (size) {
        /* clang-format off */
    case 1: SUBTRACT_EACH(uint8_t); break;
    case 2: SUBTRACT_EACH(uint16_t); break;
    case 4: SUBTRACT_EACH(uint32_t); break;
    default: SUBTRACT_EACH(uint64_t); break;
        /* clang-format on */
    }
}
AVX2_TWIN(void, subtract,
          (void *restrict to, const void *words, size_t size, size_t count, size_t stride),
          subtract(to, words, size, count, stride))

void predictor_difference(void *to, const void *words, size_t size, size_t count, size_t stride)
{
    memcpy(to, words, at_most(stride, count) * size);
    FASTEST(subtract)(to, words, size, count, stride);
}

static void split_four(uint8_t *restrict first, uint8_t *restrict second, uint8_t *restrict third,
                       uint8_t *restrict fourth, const uint8_t *from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        first[i] = from[4 * i];
        second[i] = from[4 * i + 1];
        third[i] = from[4 * i + 2];
        fourth[i] = from[4 * i + 3];
    }
}

static void split(uint8_t *to, ptrdiff_t step, const uint8_t *from, size_t size, size_t count)
{
    if (size == 4) {
        split_four(to, to + step, to + 2 * step, to + 3 * step, from, count);
        return;
    }
    for (size_t place = 0; place < size; place++) {
        uint8_t *plane = to + (ptrdiff_t)place * step;
        for (size_t i = 0; i < count; i++)
            plane[i] = from[size * i + place];
    }
}
AVX2_TWIN(void, split,
          (uint8_t * to, ptrdiff_t step, const uint8_t *from, size_t size, size_t count),
          split(to, step, from, size, count))

void predictor_split(uint8_t *to, const void *words, size_t size, size_t count, bool reversed)
{
    uint8_t *first = reversed ? to + (size - 1) * count : to;
    const ptrdiff_t step = reversed ? -(ptrdiff_t)count : (ptrdiff_t)count;
    FASTEST(split)(first, step, words, size, count);
}
