#include "codecs/inflate.h"

#include "codecs/checksum.h"
#include "codecs/huffman.h"

enum { QUICK_BITS = 10, FIXED_SYMBOLS = 288, BATCH = 65536, COPY_SLACK = 8, NO_SYMBOL = 0xfff };

/* Short codes are looked up. The few longer ones are tried in turn, shortest first. */
struct decoder {
    uint16_t quick[1 << QUICK_BITS]; /* symbol << 4 | length, or 0 */
    struct {
        uint16_t code, entry;
    } slow[FIXED_SYMBOLS];
    size_t slow_count;
};

struct bit_reader {
    struct source *source;
    uint64_t bits; /* first bit lowest; those past `count` are 0 or the true bits to come */
    unsigned count;
};

enum stage { AT_MEMBER, AT_BLOCK, IN_STORED, IN_CODED, AT_TRAILER, AFTER_MEMBER, ENDED };

struct inflater {
    struct bit_reader in;
    enum wrapper wrapper;
    enum stage stage;
    bool last_block;
    size_t stored_left;
    uint32_t crc, length;
    struct decoder literals, distances;
    size_t given, made; /* positions in `out`, which starts with what matches may refer to */
    uint8_t out[WINDOW + BATCH + MATCH_MAX + COPY_SLACK];
};

struct inflater *inflater_new(struct pool *pool)
{
    return pool_bytes(pool, sizeof(struct inflater));
}

void inflater_start(struct inflater *z, struct source *source)
{
    z->in = (struct bit_reader){.source = source};
    z->wrapper = WRAPPER_GZIP;
    z->stage = AT_MEMBER;
    z->given = z->made = 0;
}

void inflater_start_zlib(struct inflater *z, struct source *source)
{
    inflater_start(z, source);
    z->wrapper = WRAPPER_ZLIB;
}

static bool corrupt(const struct inflater *z, const char *cause)
{
    return FAIL(z->in.source->report, "corrupt %s data: %s",
                z->wrapper == WRAPPER_GZIP ? "gzip" : "zlib", cause);
}

static bool need(struct bit_reader *in, unsigned count)
{
    for (; in->count < count; in->count += 8) {
        const int byte = source_get(in->source);
        if (byte == END_OF_INPUT)
            return FAIL(in->source->report, "truncated: the gzip data ends early");
        in->bits |= (uint64_t)byte << in->count;
    }
    return true;
}

/* Gets 56 bits or more. A member's 64-bit trailer means that this never reads past its end. */
static inline bool refill(struct bit_reader *in)
{
    struct source *source = in->source;
    if (source->end - source->next < 8) {
        struct bit_reader copy = *in; /* so that the caller's can stay in registers */
        for (; copy.count < 56 && source_peek(source, 0) != END_OF_INPUT; copy.count += 8)
            copy.bits |= (uint64_t)*source->next++ << copy.count;
        const bool ok = need(&copy, 32);
        *in = copy;
        return ok;
    }
    in->bits |= load64(source->next, false) << in->count;
    source->next += (63 - in->count) / 8;
    in->count |= 56;
    return true;
}

static inline unsigned take(struct bit_reader *in, unsigned count)
{
    const unsigned value = (unsigned)(in->bits & ((UINT64_C(1) << count) - 1));
    in->bits >>= count;
    in->count -= count;
    return value;
}

/* 0 at the end of the input, which the report then knows of. */
static unsigned read_bits(struct bit_reader *in, unsigned count)
{
    return need(in, count) ? take(in, count) : 0;
}

static bool build_decoder(struct decoder *decoder, const uint8_t *lengths, size_t count)
{
    uint16_t codes[FIXED_SYMBOLS];
    if (!huffman_codes(codes, lengths, count))
        return false;
    memset(decoder->quick, 0, sizeof decoder->quick);
    for (size_t symbol = 0; symbol < count; symbol++)
        if (lengths[symbol])
            for (size_t i = codes[symbol]; lengths[symbol] <= QUICK_BITS && i < 1 << QUICK_BITS;
                 i += (size_t)1 << lengths[symbol])
                decoder->quick[i] = (uint16_t)(symbol << 4 | lengths[symbol]);
    decoder->slow_count = 0;
    for (unsigned length = QUICK_BITS + 1; length <= CODE_BITS_MAX; length++) {
        for (size_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] == length) {
                decoder->slow[decoder->slow_count].code = codes[symbol];
                decoder->slow[decoder->slow_count++].entry = (uint16_t)(symbol << 4 | length);
            }
        }
    }
    return true;
}

static unsigned look_up_slowly(const struct decoder *decoder, uint64_t bits)
{
    for (size_t i = 0; i < decoder->slow_count; i++)
        if ((bits & ((1U << (decoder->slow[i].entry & 15)) - 1)) == decoder->slow[i].code)
            return decoder->slow[i].entry;
    return NO_SYMBOL << 4;
}

static inline unsigned take_symbol(struct bit_reader *in, const struct decoder *decoder)
{
    unsigned entry = decoder->quick[in->bits & ((1 << QUICK_BITS) - 1)];
    if (!entry)
        entry = look_up_slowly(decoder, in->bits);
    take(in, entry & 15);
    return entry >> 4;
}

static bool read_member_header(struct inflater *z)
{
    enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED = 0xe0 };
    struct bit_reader *in = &z->in;
    if (z->wrapper == WRAPPER_ZLIB) {
        const unsigned method = read_bits(in, 8), options = read_bits(in, 8);
        z->crc = ADLER32_START;
        z->stage = AT_BLOCK;
        return ((method & 0x8f) == 8 && !(options & 32) && (method << 8 | options) % 31 == 0) ||
               corrupt(z, "bad header");
    }
    const unsigned magic = read_bits(in, 24), flags = read_bits(in, 8);
    if (magic != 0x088b1f || flags & RESERVED)
        return corrupt(z, "bad header");
    for (int i = 0; i < 6; i++)
        read_bits(in, 8);
    for (unsigned left = flags & HAS_EXTRA ? read_bits(in, 16) : 0; left; left--)
        read_bits(in, 8);
    for (unsigned string = HAS_NAME; string <= HAS_COMMENT; string *= 2)
        while (flags & string && read_bits(in, 8))
            continue;
    read_bits(in, flags & HAS_CRC ? 16 : 0);
    z->crc = CRC32_START;
    z->length = 0;
    z->given = z->made = 0;
    z->stage = AT_BLOCK;
    return !in->source->report->failed;
}

static bool read_code_lengths(struct inflater *z, uint8_t *lengths, size_t count)
{
    uint8_t own[HEADER_SYMBOLS] = {0};
    for (unsigned i = 0, given = 4 + read_bits(&z->in, 4); i < given; i++)
        own[header_symbol_order[i]] = (uint8_t)read_bits(&z->in, 3);
    if (!build_decoder(&z->distances, own, HEADER_SYMBOLS))
        return false;
    for (size_t at = 0, repeat; at < count; at += repeat) {
        const unsigned symbol = refill(&z->in) ? take_symbol(&z->in, &z->distances) : NO_SYMBOL;
        if (symbol == NO_SYMBOL || (symbol == 16 && !at))
            return false;
        repeat = symbol < 16   ? 1
                 : symbol < 18 ? 3 + take(&z->in, symbol - 14)
                               : 11 + take(&z->in, 7);
        if (repeat > count - at)
            return false;
        memset(lengths + at,
               symbol < 16    ? (int)symbol
               : symbol == 16 ? lengths[at - 1]
                              : 0,
               repeat);
    }
    return true;
}

static bool read_block_header(struct inflater *z)
{
    enum { STORED, FIXED, DYNAMIC };
    if (!refill(&z->in))
        return false;
    z->last_block = take(&z->in, 1);
    const unsigned kind = take(&z->in, 2);
    if (kind == STORED) {
        take(&z->in, z->in.count % 8);
        z->stored_left = take(&z->in, 16);
        z->stage = IN_STORED;
        return (z->stored_left ^ take(&z->in, 16)) == 0xffff || corrupt(z, "bad stored length");
    }
    uint8_t lengths[FIXED_SYMBOLS + 32];
    const size_t literals = kind == FIXED ? FIXED_SYMBOLS : FIRST_LENGTH + take(&z->in, 5);
    const size_t distances = kind == FIXED ? 32 : 1 + take(&z->in, 5);
    if (kind == FIXED)
        for (size_t i = 0; i < sizeof lengths; i++)
            lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < FIXED_SYMBOLS ? 8 : 5;
    else if (kind != DYNAMIC || !read_code_lengths(z, lengths, literals + distances))
        return corrupt(z, "bad block header");
    z->stage = IN_CODED;
    return (build_decoder(&z->literals, lengths, literals) &&
            build_decoder(&z->distances, lengths + literals, distances)) ||
           corrupt(z, "bad code lengths");
}

static bool copy_stored(struct inflater *z)
{
    for (; z->stored_left && z->made < WINDOW + BATCH; z->stored_left--) {
        if (z->in.count < 8 && !refill(&z->in))
            return false;
        z->out[z->made++] = (uint8_t)take(&z->in, 8);
    }
    if (!z->stored_left)
        z->stage = z->last_block ? AT_TRAILER : AT_BLOCK;
    return true;
}

static inline void copy_match(uint8_t *to, size_t distance, size_t length)
{
    if (distance >= COPY_SLACK)
        for (size_t i = 0; i < length; i += COPY_SLACK)
            memcpy(to + i, to + i - distance, COPY_SLACK);
    else
        for (size_t i = 0; i < length; i++)
            to[i] = *(to + i - distance);
}

static bool decode_block(struct inflater *z)
{
    struct bit_reader in = z->in;
    size_t made = z->made;
    while (made < WINDOW + BATCH) {
        if (!refill(&in))
            return false;
        const unsigned symbol = take_symbol(&in, &z->literals);
        if (symbol < END_OF_BLOCK) {
            z->out[made++] = (uint8_t)symbol;
            continue;
        }
        if (symbol == END_OF_BLOCK) {
            z->stage = z->last_block ? AT_TRAILER : AT_BLOCK;
            break;
        }
        if (symbol >= LITERAL_SYMBOLS)
            return corrupt(z, "bad code");
        const unsigned index = symbol - FIRST_LENGTH;
        const size_t length = length_base(index) + take(&in, length_extra_bits(index));
        const unsigned far = take_symbol(&in, &z->distances);
        const size_t distance = far < DISTANCE_SYMBOLS
                                    ? distance_base(far) + take(&in, distance_extra_bits(far))
                                    : SIZE_MAX;
        if (distance > made)
            return corrupt(z, "bad distance");
        copy_match(z->out + made, distance, length);
        made += length;
    }
    z->in = in;
    z->made = made;
    return true;
}

static bool check_trailer(struct inflater *z)
{
    take(&z->in, z->in.count % 8);
    if (z->wrapper == WRAPPER_ZLIB) {
        z->stage = ENDED;
        return swap32(read_bits(&z->in, 32)) == z->crc || corrupt(z, "the Adler-32 does not match");
    }
    const uint32_t crc = read_bits(&z->in, 32), length = read_bits(&z->in, 32);
    z->stage = AFTER_MEMBER;
    return (crc == z->crc || corrupt(z, "the CRC does not match")) &&
           (length == z->length || corrupt(z, "the length does not match"));
}

/* Everything made so far has been given out. */
static bool make_more(struct inflater *z)
{
    struct source *source = z->in.source;
    if (z->stage == AFTER_MEMBER)
        z->stage = source_peek(source, 0) == 0x1f ? AT_MEMBER : ENDED;
    if (z->stage == ENDED || (z->stage == AT_MEMBER && !read_member_header(z)))
        return false;
    if (z->made > WINDOW) {
        memmove(z->out, z->out + z->made - WINDOW, WINDOW);
        z->given = z->made = WINDOW;
    }
    while (z->stage != AT_TRAILER && z->made < WINDOW + BATCH)
        if (!(z->stage == AT_BLOCK    ? read_block_header
              : z->stage == IN_STORED ? copy_stored
                                      : decode_block)(z))
            return false;
    z->crc = (z->wrapper == WRAPPER_GZIP ? crc32_add : adler32_add)(z->crc, z->out + z->given,
                                                                    z->made - z->given);
    z->length += (uint32_t)(z->made - z->given);
    return (z->stage != AT_TRAILER || check_trailer(z)) && !source->report->failed;
}

size_t inflater_pull(void *inflater, uint8_t *to, size_t size)
{
    struct inflater *z = inflater;
    while (z->given == z->made) {
        if (!make_more(z)) {
            z->stage = ENDED;
            z->given = z->made;
            return 0;
        }
    }
    size = at_most(z->made - z->given, size);
    memcpy(to, z->out + z->given, size);
    z->given += size;
    return size;
}

bool inflate_into(struct inflater *z, enum wrapper wrapper, const uint8_t *packed, size_t size,
                  struct buffer *out, uint64_t limit)
{
    struct source source = source_from_memory(out->report, packed, size);
    inflater_start(z, &source);
    z->wrapper = wrapper;
    out->size = 0;
    for (size_t got = 1; got && out->size < limit;) {
        const size_t step = at_most(limit - out->size, BATCH);
        uint8_t *to = buffer_extend(out, step);
        if (!to)
            return false;
        got = inflater_pull(z, to, step);
        out->size -= step - got;
    }
    return !out->report->failed;
}
