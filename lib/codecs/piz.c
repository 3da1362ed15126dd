#include "codecs/piz.h"

#include "codecs/piz_huffman.h"
#include "io/cpu.h"

enum { WORDS = 65536 };

struct piz {
    struct piz_huffman *huffman;
    uint16_t values[WORDS]; /* by rank, little-endian; 0 from `value_count` on */
    size_t value_count;
};

struct piz *piz_new(struct pool *pool)
{
    struct piz *piz = pool_bytes(pool, sizeof *piz);
    if (!piz)
        return NULL;
    piz->value_count = WORDS;
    piz->huffman = piz_huffman_new(pool);
    return piz->huffman ? piz : NULL;
}

/* `bitmap` is the bytes from `low` on, with a bit for each value in use. 0 always is. */
static void rank_values(struct piz *piz, const uint8_t *bitmap, size_t low, size_t size)
{
    size_t count = 1;
    memset(piz->values, 0, piz->value_count * sizeof *piz->values);
    for (size_t i = 0; i < size; i++) {
        for (unsigned bits = bitmap[i]; bits; bits &= bits - 1) {
            const size_t value = (low + i) * 8 + trailing_zeros(bits);
            if (value)
                store_uint((uint8_t *)&piz->values[count++], 2, false, value);
        }
    }
    piz->value_count = count;
}

bool piz_decode(struct piz *piz, uint16_t *words, size_t count, const uint8_t *from, size_t size)
{
    const size_t low = (size_t)load_uint(from, 2, false);
    const size_t high = (size_t)load_uint(from + 2, 2, false);
    const size_t bitmap_size = low <= high ? high - low + 1 : 0, block_at = 4 + bitmap_size + 4;
    if (high >= WORDS / 8 || size < block_at)
        return false;
    rank_values(piz, from + 4, low, bitmap_size);
    const size_t block_size = (size_t)load_uint(from + block_at - 4, 4, false);
    return block_size <= size - block_at &&
           piz_huffman_decode(piz->huffman, words, count, from + block_at, block_size);
}

/* `sign` is the top bit where there are few enough values for differences to be signed, else 0. */
static inline void undo_pair(uint16_t *mean, uint16_t *difference, uint16_t sign)
{
    const uint16_t d = *difference, half = d >> 1 | (d & sign);
    const uint16_t second = (uint16_t)(*mean - half);
    *mean = (uint16_t)(second + d + (sign ^ 0x8000));
    *difference = second;
}

/* Works on every `step`-th sample of every `step`-th row: first down, then across. */
static inline void undo_level(uint16_t *words, size_t width, size_t height, size_t lanes,
                              size_t step, uint16_t sign)
{
    const size_t columns = width / step, rows = height / step;
    const size_t across = step * lanes, down = width * across;
    for (size_t y = 0; y < rows; y++) {
        uint16_t *row = words + y * down;
        if (y % 2 == 0 && y + 1 < rows)
            for (size_t x = 0; x < columns; x++)
                for (size_t i = 0; i < lanes; i++)
                    undo_pair(&row[x * across + i], &row[down + x * across + i], sign);
        for (size_t x = 0; x < columns / 2; x++)
            for (size_t i = 0; i < lanes; i++)
                undo_pair(&row[2 * x * across + i], &row[(2 * x + 1) * across + i], sign);
    }
}

/* The last level is three quarters of the work, and vectorises once its strides are constants. */
static void undo_wavelet(uint16_t *words, size_t width, size_t height, size_t lanes, uint16_t sign)
{
    const size_t side = at_most(width, height);
    if (side < 2)
        return;
    for (size_t step = (size_t)1 << (62 - leading_zeros(side)); step > 1; step /= 2)
        undo_level(words, width, height, lanes, step, sign);
    if (lanes == 1)
        undo_level(words, width, height, 1, 1, sign);
    else
        undo_level(words, width, height, 2, 1, sign);
}
AVX2_TWIN(void, undo_wavelet,
          (uint16_t * words, size_t width, size_t height, size_t lanes, uint16_t sign),
          undo_wavelet(words, width, height, lanes, sign))

void piz_restore(const struct piz *piz, uint16_t *words, size_t width, size_t height, size_t lanes)
{
    const uint16_t sign = piz->value_count <= 1 << 14 ? 0x8000 : 0;
    FASTEST(undo_wavelet)(words, width, height, lanes, sign);
    const size_t count = width * height * lanes;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        words[i] = piz->values[words[i]];
}
