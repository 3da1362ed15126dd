#include "codecs/piz.h"

#include "codecs/bits.h"
#include "io/cpu.h"

enum {
    WORDS = 65536,
    LENGTH_MAX = 58,
    PREFIX_BITS = 12,
    PER_PEEK = 3, /* codes that the fast loop takes from one load */
    FAST_LENGTH_MAX = BITS_PER_PEEK / PER_PEEK
};

/* The codes of one length are `count` numbers from `start`, for the symbols from `first` on. */
struct span {
    uint64_t start;
    uint32_t count, first;
};

struct piz {
    uint16_t values[WORDS]; /* by rank, little-endian; 0 from `value_count` on */
    size_t value_count;

    /*
     * Under all but a few prefixes the codes have one length, so a table that stays in the cache
     * gives it however long they are. 0 is for those few, and for the run symbol's.
     */
    uint8_t length_of[1 << PREFIX_BITS];
    uint32_t code_to_index[FAST_LENGTH_MAX + 1]; /* to be added */
    struct span spans[LENGTH_MAX + 1];
    uint32_t run_index;
    uint16_t symbols[WORDS + 1]; /* by length, then by value */
    uint32_t used[WORDS + 1];    /* by value, each with its length in the low byte */
};

struct piz *piz_new(struct pool *pool)
{
    struct piz *piz = pool_bytes(pool, sizeof *piz);
    if (piz)
        piz->value_count = WORDS;
    return piz;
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

/* Lists the symbols that have a code, and counts them by length. Returns how many, or 0. */
static size_t read_lengths(struct piz *piz, struct bits *in, uint32_t symbol, uint32_t last)
{
    size_t count = 0;
    memset(piz->spans, 0, sizeof piz->spans);
    while (symbol <= last && !bits_overrun(in)) {
        const uint32_t length = bits_take(in, 6);
        if (length > LENGTH_MAX) {
            symbol += length == 63 ? bits_take(in, 8) + 6 : length - 57;
            continue;
        }
        piz->used[count] = symbol++ << 8 | length;
        piz->spans[length].count++;
        count += length != 0;
    }
    bits_align(in);
    return symbol == last + 1 && !bits_overrun(in) ? count : 0;
}

/* The longest codes begin at 0. Fails if one code would be the prefix of another. */
static bool assign_codes(struct piz *piz)
{
    uint64_t start = 0;
    uint32_t first = 0;
    bool ragged = false;
    for (unsigned length = LENGTH_MAX; length; length--) {
        struct span *span = &piz->spans[length];
        const uint64_t end = start + span->count;
        if (end > UINT64_C(1) << length || (ragged && span->count))
            return false;
        span->start = start;
        span->first = first;
        first += span->count;
        ragged |= end & 1;
        start = end / 2;
    }
    return true;
}

static size_t prefix_of(uint64_t code, unsigned length)
{
    return (size_t)(length < PREFIX_BITS ? code << (PREFIX_BITS - length)
                                         : code >> (length - PREFIX_BITS));
}

/* The run symbol is the highest, and so has the last code of its length. */
static void fill_tables(struct piz *piz, size_t used, uint32_t run_symbol)
{
    uint32_t placed[LENGTH_MAX + 1] = {0};
    piz->run_index = UINT32_MAX;
    for (size_t i = 0; i < used; i++) {
        const uint32_t symbol = piz->used[i] >> 8, length = piz->used[i] & 0xff;
        const uint32_t index = piz->spans[length].first + placed[length]++;
        piz->symbols[index] = (uint16_t)symbol;
        piz->run_index = symbol == run_symbol ? index : piz->run_index;
    }
    memset(piz->length_of, 0, sizeof piz->length_of);
    for (unsigned length = 1; length <= FAST_LENGTH_MAX; length++) {
        const struct span *span = &piz->spans[length];
        const bool has_run = piz->run_index - span->first < span->count;
        const uint64_t per_prefix = length > PREFIX_BITS ? 1U << (length - PREFIX_BITS) : 1;
        const size_t low = prefix_of(span->start + per_prefix - 1, length);
        const size_t high = prefix_of(span->start + span->count - has_run, length);
        if (low < high)
            memset(piz->length_of + low, (int)length, high - low);
        piz->code_to_index[length] = span->first - (uint32_t)span->start;
    }
}

/* Takes plain words while the table knows them and there is room. Returns the new `done`. */
static size_t take_words(const struct piz *piz, struct bits *from, uint16_t *words, size_t done,
                         size_t count)
{
    struct bits in = *from;
    for (unsigned length = 1; length && count - done >= PER_PEEK && !bits_overrun(&in);) {
        uint64_t window = bits_peek(&in);
        for (int i = 0; i < PER_PEEK; i++) {
            length = piz->length_of[window >> (64 - PREFIX_BITS)];
            if (!length)
                break;
            const uint32_t code = (uint32_t)(window >> (64 - length));
            words[done++] = piz->symbols[code + piz->code_to_index[length]];
            window <<= length;
            bits_skip(&in, length);
        }
    }
    *from = in;
    return done;
}
AVX2_TWIN(size_t, take_words,
          (const struct piz *piz, struct bits *from, uint16_t *words, size_t done, size_t count),
          return take_words(piz, from, words, done, count))

/* Any one code, a bit at a time. */
static bool take_index(const struct piz *piz, struct bits *in, uint32_t *index)
{
    uint64_t code = 0;
    for (unsigned length = 1; length <= LENGTH_MAX && !bits_overrun(in); length++) {
        const struct span *span = &piz->spans[length];
        code = code << 1 | bits_take(in, 1);
        *index = span->first + (uint32_t)(code - span->start);
        if (code - span->start < span->count)
            return true;
    }
    return false;
}

static bool decode_words(const struct piz *piz, struct bits *in, uint16_t *words, size_t count)
{
    for (size_t done = 0; (done = FASTEST(take_words)(piz, in, words, done, count)) < count;) {
        uint32_t index;
        if (!take_index(piz, in, &index))
            return false;
        if (index != piz->run_index) {
            words[done++] = piz->symbols[index];
            continue;
        }
        const size_t repeats = bits_take(in, 8);
        if (!done || repeats > count - done)
            return false;
        const uint16_t word = words[done - 1];
        for (size_t i = 0; i < repeats; i++)
            words[done++] = word;
    }
    return in->at == in->end;
}

/* Five numbers, of which the third and fifth are not needed; the lengths; the codes. */
static bool decode_block(struct piz *piz, uint16_t *words, size_t count, const uint8_t *block,
                         size_t size)
{
    enum { HEAD = 20 };
    if (size < HEAD)
        return false;
    const uint32_t first = (uint32_t)load_uint(block, 4, false);
    const uint32_t last = (uint32_t)load_uint(block + 4, 4, false);
    const uint64_t code_bits = load_uint(block + 12, 4, false);
    struct bits in = bits_open(block + HEAD, size - HEAD);
    const size_t used = last <= WORDS ? read_lengths(piz, &in, first, last) : 0;
    if (!used || code_bits > in.end - in.at || !assign_codes(piz))
        return false;
    fill_tables(piz, used, last);
    in.end = in.at + code_bits;
    return decode_words(piz, &in, words, count);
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
           decode_block(piz, words, count, from + block_at, block_size);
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
    for (size_t i = 0; i < width * height * lanes; i++)
        words[i] = piz->values[words[i]];
}
