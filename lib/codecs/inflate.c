/*
 * What has been unpacked is always given out before we wait for input or report a fault. So a live
 * stream flows, and a damaged one yields all that lies before the damage.
 */
#include "codecs/inflate.h"

#include "codecs/checksum.h"
#include "codecs/inflate_tables.h"
#include "io/cpu.h"

enum {
    BATCH = 1 << 17,
    OUT_SLACK = 2 * MATCH_MAX + 4 * STEP_COPY, /* how far past its goal a stage may write */
    IN_SLACK = 32                              /* the bytes that four refills may load */
};

enum stage { AT_HEADER, AT_BLOCK, IN_STORED, IN_CODED, AT_TRAILER, AFTER_MEMBER, ENDED };

struct inflater {
    struct source *source;
    uint64_t bits; /* first bit lowest; those past `count` are 0 or the true bits to come */
    unsigned count;

    enum wrapper wrapper;
    enum stage stage;
    const char *fault; /* not yet reported */
    bool last_block, has_fixed_codes;
    size_t stored_left;
    uint32_t checksum, length;

    uint8_t *out;              /* the window, or the caller's buffer */
    size_t start, given, made; /* positions in it; a match may reach back to `start` */

    struct decoder literals, distances;
    struct step steps[1 << STEP_BITS];
    uint8_t window[WINDOW + BATCH + OUT_SLACK];
};

static const char cut_short[] = "it ends early";

struct inflater *inflater_new(struct pool *pool)
{
    struct inflater *z = pool_bytes(pool, sizeof *z);
    if (z)
        z->has_fixed_codes = false;
    return z;
}

void inflater_start(struct inflater *z, struct source *source)
{
    z->source = source;
    z->bits = z->count = 0;
    z->wrapper = WRAPPER_GZIP;
    z->stage = AT_HEADER;
    z->fault = NULL;
    z->out = z->window;
    z->start = z->given = z->made = 0;
}

void inflater_start_zlib(struct inflater *z, struct source *source)
{
    inflater_start(z, source);
    z->wrapper = WRAPPER_ZLIB;
}

/* The first fault sticks. */
static bool require(struct inflater *z, bool holds, const char *fault)
{
    if (!holds && !z->fault)
        z->fault = fault;
    return !z->fault;
}

static bool report_fault(const struct inflater *z)
{
    const char *name = z->wrapper == WRAPPER_GZIP ? "gzip" : "zlib";
    if (z->fault == cut_short)
        return FAIL(z->source->report, "truncated: the %s data ends early", name);
    return !z->fault || FAIL(z->source->report, "corrupt %s data: %s", name, z->fault);
}

/* Waits for one more byte. Past the end there is a fault, and zeros. */
static void fetch_byte(struct inflater *z)
{
    const int byte = source_get(z->source);
    if (require(z, byte != END_OF_INPUT, cut_short))
        z->bits |= (uint64_t)byte << z->count;
    z->count += 8;
}

static inline uint64_t low_bits(uint64_t bits, unsigned count)
{
    return bits & ((UINT64_C(1) << count) - 1);
}

static inline unsigned read_bits(struct inflater *z, unsigned count)
{
    while (z->count < count)
        fetch_byte(z);
    const unsigned value = (unsigned)low_bits(z->bits, count);
    z->bits >>= count;
    z->count -= count;
    return value;
}

static inline unsigned read_symbol(struct inflater *z, const struct decoder *decoder)
{
    unsigned entry;
    while (((entry = decoder_entry(decoder, z->bits)) & 15) > z->count)
        fetch_byte(z);
    read_bits(z, entry & 15);
    return entry >> 4;
}

static void read_gzip_header(struct inflater *z)
{
    enum { HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED = 0xe0 };
    const unsigned magic = read_bits(z, 24), flags = read_bits(z, 8);
    if (!require(z, magic == 0x088b1f && !(flags & RESERVED), "bad header"))
        return;
    for (int i = 0; i < 6; i++)
        read_bits(z, 8);
    for (unsigned left = flags & HAS_EXTRA ? read_bits(z, 16) : 0; left; left--)
        read_bits(z, 8);
    for (unsigned string = HAS_NAME; string <= HAS_COMMENT; string *= 2)
        while (flags & string && read_bits(z, 8))
            continue;
    read_bits(z, flags & HAS_CRC ? 16 : 0);
}

static void read_header(struct inflater *z)
{
    enum { DEFLATE = 8, HAS_DICTIONARY = 32 };
    if (z->wrapper == WRAPPER_GZIP) {
        read_gzip_header(z);
    } else {
        const unsigned method = read_bits(z, 8), flags = read_bits(z, 8);
        const bool sound = (method << 8 | flags) % 31 == 0;
        require(z, sound && (method & 0x8f) == DEFLATE && !(flags & HAS_DICTIONARY), "bad header");
    }
    z->checksum = z->wrapper == WRAPPER_GZIP ? CRC32_START : ADLER32_START;
    z->length = 0;
    z->start = z->made;
    z->stage = AT_BLOCK;
}

static void read_trailer(struct inflater *z)
{
    read_bits(z, z->count % 8);
    const uint32_t checksum = read_bits(z, 32);
    if (z->wrapper == WRAPPER_GZIP) {
        require(z, checksum == z->checksum, "the CRC does not match");
        require(z, read_bits(z, 32) == z->length, "the length does not match");
    } else {
        require(z, swap32(checksum) == z->checksum, "the Adler-32 does not match");
    }
    z->stage = z->wrapper == WRAPPER_GZIP ? AFTER_MEMBER : ENDED;
}

static bool read_code_lengths(struct inflater *z, uint8_t *lengths, size_t count)
{
    enum { AGAIN = 16, FEW_ZEROS, MANY_ZEROS };
    uint8_t own[HEADER_SYMBOLS] = {0};
    for (unsigned i = 0, given = 4 + read_bits(z, 4); i < given; i++)
        own[header_symbol_order[i]] = (uint8_t)read_bits(z, 3);
    if (!decoder_build(&z->distances, own, HEADER_SYMBOLS))
        return false;
    for (size_t at = 0; at < count;) {
        const unsigned symbol = read_symbol(z, &z->distances);
        if (symbol < AGAIN) {
            lengths[at++] = (uint8_t)symbol;
            continue;
        }
        if (symbol == NO_SYMBOL || (symbol == AGAIN && !at))
            return false;
        const size_t repeat =
            symbol == MANY_ZEROS ? 11 + read_bits(z, 7) : 3 + read_bits(z, symbol == AGAIN ? 2 : 3);
        if (repeat > count - at)
            return false;
        memset(lengths + at, symbol == AGAIN ? lengths[at - 1] : 0, repeat);
        at += repeat;
    }
    return true;
}

static void read_codes(struct inflater *z, bool fixed)
{
    uint8_t lengths[FIXED_SYMBOLS + 32];
    const size_t literals = fixed ? FIXED_SYMBOLS : FIRST_LENGTH + read_bits(z, 5);
    const size_t distances = fixed ? 32 : 1 + read_bits(z, 5);
    z->has_fixed_codes = fixed;
    if (fixed)
        for (size_t i = 0; i < sizeof lengths; i++)
            lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < FIXED_SYMBOLS ? 8 : 5;
    else if (!require(z, read_code_lengths(z, lengths, literals + distances), "bad block header"))
        return;
    const bool built = decoder_build(&z->literals, lengths, literals) &&
                       decoder_build(&z->distances, lengths + literals, distances);
    if (built)
        steps_build(z->steps, &z->literals, &z->distances);
    require(z, built, "bad code lengths");
}

static void read_block_header(struct inflater *z)
{
    enum { STORED, FIXED, DYNAMIC };
    z->last_block = read_bits(z, 1);
    const unsigned kind = read_bits(z, 2);
    z->stage = kind == STORED ? IN_STORED : IN_CODED;
    if (kind == STORED) {
        read_bits(z, z->count % 8);
        z->stored_left = read_bits(z, 16);
        require(z, (z->stored_left ^ read_bits(z, 16)) == 0xffff, "bad stored length");
    } else if (require(z, kind <= DYNAMIC, "bad block header")) {
        if (kind == DYNAMIC || !z->has_fixed_codes)
            read_codes(z, kind == FIXED);
    }
}

static void end_block(struct inflater *z)
{
    z->stage = z->last_block ? AT_TRAILER : AT_BLOCK;
}

static void copy_stored(struct inflater *z, size_t goal)
{
    size_t size = at_most(z->stored_left, z->count ? 1 : goal - z->made);
    if (size && z->count) {
        z->out[z->made] = (uint8_t)read_bits(z, 8);
    } else if (size) {
        size = at_most(size, source_fill(z->source, 1));
        require(z, size != 0, cut_short);
        memcpy(z->out + z->made, z->source->next, size);
        z->source->next += size;
        z->bits = 0;
    }
    z->made += size;
    z->stored_left -= size;
    if (!z->stored_left)
        end_block(z);
}

/* The two may overlap. */
static inline void copy_piece(uint8_t *to, const uint8_t *from)
{
    uint8_t piece[STEP_COPY];
    memcpy(piece, from, sizeof piece);
    memcpy(to, piece, sizeof piece);
}

static inline void copy_match(uint8_t *to, size_t distance, size_t length)
{
    const uint8_t *from = to - distance;
    if (distance >= STEP_COPY) {
        for (size_t i = 0; i < length; i += STEP_COPY)
            copy_piece(to + i, from + i);
        return;
    }
    /* The match repeats a pattern. Reading back what was just stored would stall the CPU. */
    uint8_t pattern[STEP_COPY];
    if (distance == 1)
        memset(pattern, *from, sizeof pattern);
    else
        memcpy(pattern, from, sizeof pattern);
    for (size_t i = 0; i < length; i += distance == 1 ? STEP_COPY : distance)
        memcpy(to + i, pattern, sizeof pattern);
}

/* Any one literal or match, or the block's end. It takes at most 48 bits. */
static inline void decode_symbol(struct inflater *z)
{
    const unsigned symbol = read_symbol(z, &z->literals);
    if (!require(z, symbol < LITERAL_SYMBOLS, "bad code"))
        return;
    if (symbol < END_OF_BLOCK) {
        z->out[z->made++] = (uint8_t)symbol;
    } else if (symbol == END_OF_BLOCK) {
        end_block(z);
    } else {
        const unsigned index = symbol - FIRST_LENGTH;
        const size_t length = length_base(index) + read_bits(z, length_extra_bits(index));
        const unsigned far = read_symbol(z, &z->distances);
        const size_t distance = far < DISTANCE_SYMBOLS
                                    ? distance_base(far) + read_bits(z, distance_extra_bits(far))
                                    : SIZE_MAX;
        if (!require(z, distance <= z->made - z->start, "bad distance"))
            return;
        copy_match(z->out + z->made, distance, length);
        z->made += length;
    }
}

/* What the inner loop keeps in registers. */
struct stride {
    const uint8_t *in;
    uint8_t *out;
    uint64_t bits;
    unsigned count;
    bool has_bmi; /* a constant in each version of the loop */
};

/* Afterwards all 64 bits are true, and 56 or more are counted. That is under gzip's trailer. */
static inline void refill(struct stride *s)
{
    s->bits |= load64(s->in, false) << s->count;
    s->in += (63 - s->count) / 8;
    s->count |= 56;
}

/* A step takes at most 24 bits. */
static inline bool take_step(struct stride *s, const struct step *step, size_t reach)
{
    const unsigned bits = step->bits;
    const size_t distance = step->distance + (size_t)(low_bits(s->bits, bits) >> step->code_bits);
    if (distance > reach)
        return false;
    s->bits >>= bits;
    s->count -= bits;
    memcpy(s->out, step->literals, sizeof step->literals);
    s->out += step->literal_count;
    copy_piece(s->out, s->out - distance);
    s->out += step->length;
    return true;
}

static inline unsigned take_bits(struct stride *s, unsigned count)
{
    const unsigned value = (unsigned)low_bits(s->bits, count);
    s->bits >>= count;
    s->count -= count;
    return value;
}

static inline unsigned take_code(struct stride *s, const struct decoder *decoder)
{
    const unsigned entry = decoder_entry(decoder, s->bits);
    take_bits(s, entry & 15);
    return entry >> 4;
}

/* A literal or a match that is no step. It leaves a block's end and any fault to decode_symbol. */
static inline bool take_symbol(struct stride *stride, const struct inflater *z)
{
    refill(stride);
    struct stride s = *stride;
    const unsigned symbol = take_code(&s, &z->literals), index = symbol - FIRST_LENGTH;
    if (symbol < END_OF_BLOCK) {
        *s.out++ = (uint8_t)symbol;
    } else {
        if (symbol == END_OF_BLOCK || symbol >= LITERAL_SYMBOLS)
            return false;
        const size_t length = length_base(index) + take_bits(&s, length_extra_bits(index));
        const unsigned far = take_code(&s, &z->distances);
        if (far >= DISTANCE_SYMBOLS)
            return false;
        const size_t distance = distance_base(far) + take_bits(&s, distance_extra_bits(far));
        if (distance > (size_t)(s.out - z->out) - z->start)
            return false;
        copy_match(s.out, distance, length);
        s.out += length;
    }
    *stride = s;
    return true;
}

/*
 * The STEP_BITS bits that follow a step of literals. Each step waits for this, so it pays to use
 * the one instruction that takes the field's place and width from the step's first two bytes.
 */
static inline size_t index_after(const struct stride *s, uint64_t step)
{
#if HAVE_AVX2 && defined __x86_64__
    if (s->has_bmi) {
        size_t index;
        __asm__("bextr %2, %1, %0" : "=r"(index) : "r"(s->bits), "r"(step) : "cc");
        return index;
    }
#endif
    return (size_t)low_bits(s->bits >> (step & 63), STEP_BITS);
}

/* Takes a step that has only literals, and no other. It loads the step as one word, for speed. */
static inline bool take_literals(struct stride *s, const struct step *steps, uint64_t *step)
{
    if (*step >> 8 * offsetof(struct step, length) & 0xff)
        return false;
    const struct step *next = &steps[index_after(s, *step)];
    s->bits >>= *step & 63;
    s->count -= (uint8_t)*step;
    store64(s->out, false, *step >> 8 * offsetof(struct step, literals));
    s->out += (uint8_t)(*step >> 8 * offsetof(struct step, literal_count));
    *step = load64((const uint8_t *)next, false);
    return true;
}

static inline bool has_room(const struct stride *s, const struct stride *end)
{
    return s->in <= end->in && s->out < end->out;
}

/* Where matches are rare, a branch on each step is foreseen, and costs less than an idle copy. */
static inline void take_run_of_literals(struct stride *s, const struct stride *end,
                                        const struct step *steps)
{
    uint64_t step = load64((const uint8_t *)&steps[low_bits(s->bits, STEP_BITS)], false);
    for (bool goes_on = true; goes_on && has_room(s, end);) {
        /* One refill serves four steps. */
        refill(s);
        goes_on = take_literals(s, steps, &step);
        goes_on = goes_on && take_literals(s, steps, &step);
        goes_on = goes_on && take_literals(s, steps, &step);
        goes_on = goes_on && take_literals(s, steps, &step);
    }
}

/* Stops short of the goal or of the buffer's end, or at the block's end, with 56 bits in hand. */
static inline void take_steps(struct inflater *z, size_t goal, bool has_bmi)
{
    struct stride s = {z->source->next, z->out + z->made, z->bits, z->count, has_bmi};
    const struct stride end = {.in = z->source->end - IN_SLACK, .out = z->out + goal};
    const struct step *steps = z->steps;
    const uint8_t *start = z->out + z->start;
    size_t reach = at_most(z->made - z->start, WINDOW);
    uint32_t lengths = 0; /* of recent matches: a byte for each pair of steps */
    refill(&s);
    while (has_room(&s, &end)) {
        /* Two steps leave enough for a look-up, which so need not wait for the refill. */
        const struct step *first = &steps[low_bits(s.bits, STEP_BITS)];
        refill(&s);
        if (take_step(&s, first, reach)) {
            const struct step *second = &steps[low_bits(s.bits, STEP_BITS)];
            if (take_step(&s, second, reach)) {
                lengths = lengths << 8 | first->length | second->length;
                if (!(lengths & 0xffffff))
                    take_run_of_literals(&s, &end, steps);
                continue;
            }
        }
        if (!take_symbol(&s, z))
            break;
        refill(&s);
        reach = at_most((size_t)(s.out - start), WINDOW);
    }
    refill(&s);
    z->source->next = s.in;
    z->made = (size_t)(s.out - z->out);
    z->bits = s.bits;
    z->count = s.count;
}

static bool has_slack(const struct inflater *z)
{
    return z->source->end - z->source->next >= IN_SLACK;
}

static inline void decode_codes(struct inflater *z, size_t goal, bool has_bmi)
{
    do {
        if (has_slack(z))
            take_steps(z, goal, has_bmi);
        decode_symbol(z);
    } while (z->stage == IN_CODED && !z->fault && z->made < goal && has_slack(z));
}

static void decode_block(struct inflater *z, size_t goal)
{
    decode_codes(z, goal, false);
}
AVX2_TWIN(void, decode_block, (struct inflater * z, size_t goal), decode_codes(z, goal, true))

/* Does a stage's work, or some of it. It waits for input only before it has made anything. */
static void advance(struct inflater *z, size_t goal)
{
    const size_t from = z->made;
    if (z->stage == AT_HEADER)
        read_header(z);
    else if (z->stage == AT_BLOCK)
        read_block_header(z);
    else if (z->stage == IN_STORED)
        copy_stored(z, goal);
    else if (z->stage == IN_CODED)
        FASTEST(decode_block)(z, goal);
    else if (z->stage == AT_TRAILER)
        read_trailer(z);
    else
        z->stage = source_peek(z->source, 0) == 0x1f ? AT_HEADER : ENDED;
    const size_t size = z->made - from;
    z->checksum = z->wrapper == WRAPPER_GZIP ? crc32_add(z->checksum, z->out + from, size)
                                             : adler32_add(z->checksum, z->out + from, size);
    z->length += (uint32_t)size;
}

static bool can_advance(const struct inflater *z)
{
    return z->stage != ENDED && !z->fault;
}

static void slide_window(struct inflater *z)
{
    const size_t gone = z->made - WINDOW;
    memcpy(z->window, z->window + gone, WINDOW);
    z->start -= at_most(gone, z->start);
    z->given = z->made = WINDOW;
}

size_t inflater_pull(void *inflater, uint8_t *to, size_t size)
{
    struct inflater *z = inflater;
    if (z->given == z->made && z->made >= WINDOW + BATCH)
        slide_window(z);
    while (z->given == z->made && can_advance(z))
        advance(z, WINDOW + BATCH);
    if (z->given == z->made)
        report_fault(z);
    size = at_most(z->made - z->given, size);
    memcpy(to, z->window + z->given, size);
    z->given += size;
    return size;
}

bool inflate_into(struct inflater *z, enum wrapper wrapper, const uint8_t *packed, size_t size,
                  struct buffer *out, uint64_t limit)
{
    struct source source = source_from_memory(out->report, packed, size);
    inflater_start(z, &source);
    z->wrapper = wrapper;
    /* Going on until a byte too many lets a stream of just that size reach its checksum. */
    while (z->made <= limit && can_advance(z)) {
        const size_t room = at_most(limit - z->made, BATCH) + 1;
        out->size = z->made;
        if (!buffer_extend(out, room + OUT_SLACK))
            return false;
        z->out = out->data;
        advance(z, z->made + room);
    }
    out->size = at_most(limit, z->made);
    return z->made > limit || (z->made == limit && z->fault == cut_short) || report_fault(z);
}
