/*
 * Greedy matching through a hash table, and a Huffman code made for each block. Filtered rows
 * with noise in them have few matches that pay, so the search speeds up while it finds none, and
 * a match is taken only if it is likely to be shorter than its bytes would be.
 */
#include "codecs/deflate.h"

#include "codecs/checksum.h"
#include "codecs/huffman.h"
#include "io/cpu.h"

enum { BLOCK = 1 << 17, HASH_BITS = 14, MATCH_MIN = 4, SLACK = 16 };

struct match {
    uint32_t at;
    uint16_t length, distance_less_one;
};

struct code {
    uint32_t frequencies[LITERAL_SYMBOLS];
    uint8_t lengths[LITERAL_SYMBOLS];
    uint16_t codes[LITERAL_SYMBOLS];
};

struct bit_writer {
    uint8_t *next;
    uint64_t bits;
    unsigned count;
};

struct deflater {
    deflate_emit *emit;
    void *context;
    struct bit_writer writer;
    bool is_gzip;
    uint32_t checksum, length;
    unsigned hashed;                 /* how many bytes the hash is made of */
    size_t start, end, match_count;  /* the block is in[start..end), after the window */
    uint32_t recent[1 << HASH_BITS]; /* where each hash was last seen */
    struct code literals, distances;
    struct match matches[BLOCK / MATCH_MIN + 1];
    uint8_t in[WINDOW + BLOCK + SLACK];
    uint8_t out[2 * BLOCK + 1024]; /* no byte costs more than 15 bits, nor a header 1 KiB */
};

static inline void put(struct bit_writer *w, unsigned bits, unsigned count)
{
    w->bits |= (uint64_t)bits << w->count;
    w->count += count;
}

/* After this, 56 bits can be put. */
static inline void drain(struct bit_writer *w)
{
    store64(w->next, false, w->bits);
    w->next += w->count / 8;
    w->bits >>= w->count & ~7U;
    w->count %= 8;
}

static inline void put_symbol(struct bit_writer *w, const struct code *code, unsigned symbol)
{
    put(w, code->codes[symbol], code->lengths[symbol]);
}

static void start_stream(struct deflater *z)
{
    /* Deflate; no name or time; the fastest level; any system. */
    static const uint8_t gzip_header[] = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 4, 0xff};
    memset(z->recent, 0, sizeof z->recent);
    z->start = z->end = z->length = 0;
    z->writer = (struct bit_writer){.next = z->out};
    if (z->is_gzip) {
        z->checksum = CRC32_START;
        memcpy(z->out, gzip_header, sizeof gzip_header);
        z->writer.next += sizeof gzip_header;
    } else {
        z->checksum = ADLER32_START;
        put(&z->writer, 0x0178, 16); /* deflate, a 32 KiB window, the fastest level */
    }
}

static void end_stream(struct deflater *z)
{
    put(&z->writer, 0, (8 - z->writer.count) % 8);
    put(&z->writer, z->is_gzip ? z->checksum : swap32(z->checksum), 32);
    drain(&z->writer);
    if (z->is_gzip) {
        put(&z->writer, z->length, 32);
        drain(&z->writer);
    }
}

struct deflater *deflater_new(struct pool *pool, deflate_emit *emit, void *context)
{
    struct deflater *z = pool_bytes(pool, sizeof *z);
    if (!z)
        return NULL;
    z->emit = emit;
    z->context = context;
    z->is_gzip = false;
    z->hashed = 6;
    start_stream(z);
    return z;
}

void deflater_use_gzip(struct deflater *z)
{
    z->is_gzip = true;
    start_stream(z);
}

void deflater_seek_short_matches(struct deflater *z)
{
    z->hashed = MATCH_MIN;
}

static inline unsigned top_bit(unsigned value)
{
    return 63 - leading_zeros(value);
}

static inline unsigned length_index(unsigned length)
{
    const unsigned n = length - 3;
    return length == MATCH_MAX ? 28
           : n < 8             ? n
                               : 4 * (top_bit(n) - 1) + (n >> (top_bit(n) - 2) & 3);
}

static inline unsigned distance_symbol(unsigned less_one)
{
    return less_one < 4 ? less_one
                        : 2 * top_bit(less_one) + (less_one >> (top_bit(less_one) - 1) & 1);
}

static inline size_t common_length(const uint8_t *a, const uint8_t *b, size_t most)
{
    for (size_t length = 0; length < most; length += 8) {
        const uint64_t difference = load64(a + length, false) ^ load64(b + length, false);
        if (difference)
            return at_most(length + trailing_zeros(difference) / 8, most);
    }
    return most;
}

static void count_bytes(uint32_t *frequencies, const uint8_t *bytes, size_t size)
{
    /* Four tables, so that a run of one value does not wait on its own counter. */
    uint32_t counts[4][256] = {{0}};
    size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        counts[0][bytes[i]]++;
        counts[1][bytes[i + 1]]++;
        counts[2][bytes[i + 2]]++;
        counts[3][bytes[i + 3]]++;
    }
    for (; i < size; i++)
        counts[0][bytes[i]]++;
    for (i = 0; i < 256; i++)
        frequencies[i] = counts[0][i] + counts[1][i] + counts[2][i] + counts[3][i];
}

/* Judged by the literal code as it would be with no matches. */
static inline bool pays(const struct deflater *z, size_t at, size_t length, size_t distance)
{
    const unsigned cost = 10 + top_bit((unsigned)distance);
    if (length > cost)
        return true;
    unsigned saved = 0;
    for (size_t i = 0; i < length; i++)
        saved += z->literals.lengths[z->in[at + i]];
    return saved > cost;
}

static void record_match(struct deflater *z, size_t at, size_t length, size_t distance)
{
    z->matches[z->match_count++] =
        (struct match){(uint32_t)at, (uint16_t)length, (uint16_t)(distance - 1)};
    z->literals.frequencies[FIRST_LENGTH + length_index((unsigned)length)]++;
    z->distances.frequencies[distance_symbol((unsigned)distance - 1)]++;
    const uint8_t *bytes = z->in + at, *end = bytes + length;
    /* Most long matches start as a run, whose bytes would each wait on the one counter. */
    const size_t run = 1 + common_length(bytes, bytes + 1, length - 1);
    z->literals.frequencies[*bytes] -= (uint32_t)run;
    for (bytes += run; bytes < end; bytes++)
        z->literals.frequencies[*bytes]--;
}

/* How many bytes before these two places are the same, up to `most`, which both have. */
static inline size_t common_length_before(const uint8_t *a, const uint8_t *b, size_t most)
{
    size_t length = 0;
    for (; length + 8 <= most; length += 8) {
        const uint64_t difference = load64(a - length - 8, true) ^ load64(b - length - 8, true);
        if (difference)
            return length + trailing_zeros(difference) / 8;
    }
    while (length < most && *(a - length - 1) == *(b - length - 1))
        length++;
    return length;
}

static void find_matches(struct deflater *z)
{
    const uint8_t *in = z->in;
    const size_t end = z->end;
    const unsigned unhashed_bits = 64 - 8 * z->hashed;
    size_t covered = z->start;
    for (size_t at = z->start, misses = 0; at + MATCH_MIN <= end;) {
        const uint64_t eight = load64(in + at, false), key = eight << unhashed_bits;
        uint32_t *recent = &z->recent[key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - HASH_BITS)];
        const size_t from = *recent, distance = at - from;
        *recent = (uint32_t)at;
        const bool starts_alike = (uint32_t)eight == (uint32_t)load64(in + from, false);
        if (starts_alike && distance - 1 < WINDOW) {
            const size_t after = common_length(in + at, in + from, at_most(end - at, MATCH_MAX));
            const size_t room = at_most(at_most(at - covered, from), MATCH_MAX - after);
            const size_t before = common_length_before(in + at, in + from, room);
            if (pays(z, at - before, before + after, distance)) {
                record_match(z, at - before, before + after, distance);
                covered = at += after;
                misses = 0;
                continue;
            }
        }
        at += 1 + at_most(misses++ / 16, 30);
    }
}

static void make_code(struct code *code, size_t count, unsigned limit)
{
    huffman_lengths(code->lengths, code->frequencies, count, limit);
    huffman_codes(code->codes, code->lengths, count);
}

/* Counts the symbols that spell these lengths or, given a writer, puts them. */
static void spell_lengths(struct code *code, struct bit_writer *w, const uint8_t *lengths,
                          size_t count)
{
    for (size_t at = 0, run; at < count; at += run) {
        for (run = 0; at + run < count && run < 138 && !lengths[at + run];)
            run++;
        const unsigned symbol = run < 3 ? lengths[at] : run < 11 ? 17 : 18;
        run = run < 3 ? 1 : run;
        code->frequencies[symbol]++;
        if (!w)
            continue;
        put_symbol(w, code, symbol);
        if (run > 1)
            put(w, (unsigned)run - (symbol == 17 ? 3 : 11), symbol == 17 ? 3 : 7);
        drain(w);
    }
}

static void put_block_header(struct deflater *z, bool last)
{
    struct bit_writer *w = &z->writer;
    uint8_t lengths[LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
    memcpy(lengths, z->literals.lengths, LITERAL_SYMBOLS);
    memcpy(lengths + LITERAL_SYMBOLS, z->distances.lengths, DISTANCE_SYMBOLS);
    struct code own = {0};
    spell_lengths(&own, NULL, lengths, sizeof lengths);
    make_code(&own, HEADER_SYMBOLS, 7);
    put(w, 4U + last, 3);
    put(w, LITERAL_SYMBOLS - FIRST_LENGTH, 5);
    put(w, DISTANCE_SYMBOLS - 1, 5);
    put(w, HEADER_SYMBOLS - 4, 4);
    for (size_t i = 0; i < HEADER_SYMBOLS; i++) {
        put(w, own.lengths[header_symbol_order[i]], 3);
        drain(w);
    }
    spell_lengths(&own, w, lengths, sizeof lengths);
}

static void put_block_body(struct deflater *z)
{
    struct bit_writer w = z->writer;
    const struct code *literals = &z->literals;
    size_t at = z->start;
    for (size_t i = 0;; i++) {
        const size_t end = i < z->match_count ? z->matches[i].at : z->end;
        for (; at + 3 <= end; at += 3) {
            put_symbol(&w, literals, z->in[at]);
            put_symbol(&w, literals, z->in[at + 1]);
            put_symbol(&w, literals, z->in[at + 2]);
            drain(&w);
        }
        for (; at < end; at++)
            put_symbol(&w, literals, z->in[at]);
        drain(&w);
        if (i == z->match_count)
            break;
        const struct match match = z->matches[i];
        const unsigned index = length_index(match.length);
        const unsigned far = distance_symbol(match.distance_less_one);
        put_symbol(&w, literals, FIRST_LENGTH + index);
        put(&w, match.length - length_base(index), length_extra_bits(index));
        put_symbol(&w, &z->distances, far);
        put(&w, match.distance_less_one + 1U - distance_base(far), distance_extra_bits(far));
        drain(&w);
        at += match.length;
    }
    put_symbol(&w, literals, END_OF_BLOCK);
    drain(&w);
    z->writer = w;
}

static void code_block(struct deflater *z, bool last)
{
    memset(z->in + z->end, 0, SLACK);
    memset(&z->literals, 0, sizeof z->literals);
    memset(&z->distances, 0, sizeof z->distances);
    z->match_count = 0;
    count_bytes(z->literals.frequencies, z->in + z->start, z->end - z->start);
    z->literals.frequencies[END_OF_BLOCK] = 1;
    huffman_lengths(z->literals.lengths, z->literals.frequencies, LITERAL_SYMBOLS, CODE_BITS_MAX);
    find_matches(z);
    make_code(&z->literals, LITERAL_SYMBOLS, CODE_BITS_MAX);
    make_code(&z->distances, DISTANCE_SYMBOLS, CODE_BITS_MAX);
    put_block_header(z, last);
    put_block_body(z);
}
AVX2_TWIN(void, code_block, (struct deflater * z, bool last), code_block(z, last))

static void compress_block(struct deflater *z, bool last)
{
    const size_t size = z->end - z->start;
    z->checksum = (z->is_gzip ? crc32_add : adler32_add)(z->checksum, z->in + z->start, size);
    z->length += (uint32_t)size;
    FASTEST(code_block)(z, last);
    if (last)
        end_stream(z);
    z->emit(z->context, z->out, (size_t)(z->writer.next - z->out));
    z->writer.next = z->out;
}

static void slide_window(struct deflater *z)
{
    const uint32_t gone = (uint32_t)z->end - WINDOW;
    memmove(z->in, z->in + gone, WINDOW);
    z->start = z->end = WINDOW;
    for (size_t i = 0; i < COUNT_OF(z->recent); i++)
        z->recent[i] = z->recent[i] > gone ? z->recent[i] - gone : 0;
}

void deflater_add(struct deflater *z, const uint8_t *bytes, size_t size)
{
    for (size_t part; size; bytes += part, size -= part) {
        if (z->end - z->start == BLOCK) {
            compress_block(z, false);
            slide_window(z);
        }
        part = at_most(size, BLOCK - (z->end - z->start));
        memcpy(z->in + z->end, bytes, part);
        z->end += part;
    }
}

void deflater_finish(struct deflater *z)
{
    compress_block(z, true);
    start_stream(z);
}
