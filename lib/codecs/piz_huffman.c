#include "codecs/piz_huffman.h"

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

struct piz_huffman {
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

struct piz_huffman *piz_huffman_new(struct pool *pool)
{
    return pool_bytes(pool, sizeof(struct piz_huffman));
}

/* Lists the symbols that have a code, and counts them by length. Returns how many, or 0. */
static size_t read_lengths(struct piz_huffman *code, struct bits *in, uint32_t symbol,
                           uint32_t last)
{
    size_t count = 0;
    memset(code->spans, 0, sizeof code->spans);
    while (symbol <= last && !bits_overrun(in)) {
        const uint32_t length = bits_take(in, 6);
        if (length > LENGTH_MAX) {
            symbol += length == 63 ? bits_take(in, 8) + 6 : length - 57;
            continue;
        }
        code->used[count] = symbol++ << 8 | length;
        code->spans[length].count++;
        count += length != 0;
    }
    bits_align(in);
    return symbol == last + 1 && !bits_overrun(in) ? count : 0;
}

/* The longest codes begin at 0. Fails if one code would be the prefix of another. */
static bool assign_codes(struct piz_huffman *code)
{
    uint64_t start = 0;
    uint32_t first = 0;
    bool ragged = false;
    for (unsigned length = LENGTH_MAX; length; length--) {
        struct span *span = &code->spans[length];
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
static void fill_tables(struct piz_huffman *code, size_t used, uint32_t run_symbol)
{
    uint32_t placed[LENGTH_MAX + 1] = {0};
    code->run_index = UINT32_MAX;
    for (size_t i = 0; i < used; i++) {
        const uint32_t symbol = code->used[i] >> 8, length = code->used[i] & 0xff;
        const uint32_t index = code->spans[length].first + placed[length]++;
        code->symbols[index] = (uint16_t)symbol;
        code->run_index = symbol == run_symbol ? index : code->run_index;
    }
    memset(code->length_of, 0, sizeof code->length_of);
    for (unsigned length = 1; length <= FAST_LENGTH_MAX; length++) {
        const struct span *span = &code->spans[length];
        const bool has_run = code->run_index - span->first < span->count;
        const uint64_t per_prefix = length > PREFIX_BITS ? 1U << (length - PREFIX_BITS) : 1;
        const size_t low = prefix_of(span->start + per_prefix - 1, length);
        const size_t high = prefix_of(span->start + span->count - has_run, length);
        if (low < high)
            memset(code->length_of + low, (int)length, high - low);
        code->code_to_index[length] = span->first - (uint32_t)span->start;
    }
}

/*
 * Takes plain words while the table knows them and there is room. Returns the new `done`. The bits
 * that top up the window are loaded while the codes before them are taken, so none waits for that.
 */
static size_t take_words(const struct piz_huffman *code, struct bits *from, uint16_t *words,
                         size_t done, size_t count)
{
    struct bits in = *from;
    if (bits_overrun(&in))
        return done;
    uint64_t window = bits_peek(&in);
    for (unsigned length = 1; length && count - done >= PER_PEEK && !bits_overrun(&in);) {
        const struct bits later = {in.bytes, in.at + BITS_PER_PEEK, in.end};
        const uint64_t more = bits_peek(&later);
        unsigned taken = 0;
        for (int i = 0; i < PER_PEEK; i++) {
            length = code->length_of[window >> (64 - PREFIX_BITS)];
            if (!length)
                break;
            const uint32_t bits = (uint32_t)(window >> (64 - length));
            words[done++] = code->symbols[bits + code->code_to_index[length]];
            window <<= length;
            taken += length;
        }
        window |= more >> (BITS_PER_PEEK - taken);
        bits_skip(&in, taken);
    }
    *from = in;
    return done;
}
AVX2_TWIN(size_t, take_words,
          (const struct piz_huffman *code, struct bits *from, uint16_t *words, size_t done,
           size_t count),
          return take_words(code, from, words, done, count))

/* Any one code. The longest have one bit more than a peek gives. */
static bool take_index(const struct piz_huffman *code, struct bits *in, uint32_t *index)
{
    if (bits_overrun(in))
        return false;
    const struct bits later = {in->bytes, in->at + 32, in->end};
    const uint64_t window = bits_peek(in) | bits_peek(&later) >> 32;
    for (unsigned length = 1; length <= LENGTH_MAX; length++) {
        const struct span *span = &code->spans[length];
        const uint64_t place = (window >> (64 - length)) - span->start;
        if (place < span->count) {
            *index = span->first + (uint32_t)place;
            bits_skip(in, length);
            return !bits_overrun(in);
        }
    }
    return false;
}

static bool decode_words(const struct piz_huffman *code, struct bits *in, uint16_t *words,
                         size_t count)
{
    for (size_t done = 0; (done = FASTEST(take_words)(code, in, words, done, count)) < count;) {
        uint32_t index;
        if (!take_index(code, in, &index))
            return false;
        if (index != code->run_index) {
            words[done++] = code->symbols[index];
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
bool piz_huffman_decode(struct piz_huffman *code, uint16_t *words, size_t count,
                        const uint8_t *block, size_t size)
{
    enum { HEAD = 20 };
    if (size < HEAD)
        return false;
    const uint32_t first = (uint32_t)load_uint(block, 4, false);
    const uint32_t last = (uint32_t)load_uint(block + 4, 4, false);
    const uint64_t code_bits = load_uint(block + 12, 4, false);
    struct bits in = bits_open(block + HEAD, size - HEAD);
    const size_t used = last <= WORDS ? read_lengths(code, &in, first, last) : 0;
    if (!used || code_bits > in.end - in.at || !assign_codes(code))
        return false;
    fill_tables(code, used, last);
    in.end = in.at + code_bits;
    return decode_words(code, &in, words, count);
}
