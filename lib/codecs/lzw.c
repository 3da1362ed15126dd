#include "codecs/lzw.h"

#include "codecs/bits.h"
#include "io/cpu.h"

enum { CLEAR = 256, END = 257, FIRST_FREE = 258, CODES = 4096, WIDEST = 12 };
enum { INPUT = 16 * 1024, RUN = 32 * 1024, STRIDE = 16 };

/*
 * Every string in the table has been output since the last clear, so it is kept as a place in that
 * history, which starts with the 256 bytes. A string is entered as soon as all but its last byte is
 * known: that byte is whatever comes out next.
 */
struct string {
    uint32_t at, length;
};

struct lzw {
    struct source *source;
    struct buffer *history;
    size_t given, made; /* places in the history */
    unsigned free;      /* the first code that has no string */
    struct bits in;
    struct string table[CODES + 1]; /* the last takes what a full table has no room for */
    uint8_t input[INPUT + BITS_PADDING];
};

struct lzw *lzw_new(struct pool *pool)
{
    struct lzw *lzw = pool_object(pool, sizeof *lzw, NULL);
    if (!lzw || !(lzw->history = buffer_new(pool)) || !buffer_extend(lzw->history, CLEAR))
        return NULL;
    for (uint32_t byte = 0; byte < CLEAR; byte++) {
        lzw->history->data[byte] = (uint8_t)byte;
        lzw->table[byte] = (struct string){byte, 1};
    }
    return lzw;
}

void lzw_start(struct lzw *lzw, struct source *source)
{
    lzw->source = source;
    lzw->given = lzw->made = CLEAR;
    lzw->free = FIRST_FREE;
    lzw->in = bits_open(lzw->input, 0);
}

static inline unsigned code_width(unsigned free)
{
    return free >= 2048 ? WIDEST : free >= 1024 ? 11 : free >= 512 ? 10 : 9;
}

/* Whether a whole code is there. */
static bool refill(struct lzw *lzw)
{
    struct source *source = lzw->source;
    struct bits *in = &lzw->in;
    while (in->at + code_width(lzw->free) > in->end) {
        const size_t from = (size_t)(in->at / 8), kept = (size_t)(in->end / 8) - from;
        const size_t more = at_most(source_fill(source, 1), INPUT - kept);
        if (!more)
            return false;
        memmove(lzw->input, lzw->input + from, kept);
        memcpy(lzw->input + kept, source->next, more);
        source->next += more;
        *in = (struct bits){lzw->input, in->at % 8, (kept + more) * 8};
    }
    return true;
}

/* Goes on while the codes are strings of one width, and there is input and room. */
static void expand(struct lzw *lzw, size_t wanted)
{
    struct bits in = lzw->in;
    uint8_t *history = lzw->history->data;
    size_t made = lzw->made, free = lzw->free;
    const unsigned width = code_width(lzw->free);
    const size_t limit = made + wanted, grows = free < CODES;
    const size_t last_free = grows ? ((size_t)1 << width) - 1 : CODES;
    for (; made < limit && free <= last_free && in.at + width <= in.end; free += grows) {
        const size_t code = (size_t)(bits_peek(&in) >> (64 - width));
        if (code >= free || code - CLEAR <= END - CLEAR)
            break;
        bits_skip(&in, width);
        const struct string string = lzw->table[code];
        const uint8_t *from = history + string.at;
        uint8_t *to = history + made;
        memmove(to, from, STRIDE);
        for (size_t i = STRIDE; i < string.length; i += STRIDE)
            memmove(to + i, from + i, STRIDE);
        if (code == free - 1) /* its last byte may be the first that was just copied */
            to[string.length - 1] = from[string.length - 1];
        lzw->table[free] = (struct string){(uint32_t)made, string.length + 1};
        made += string.length;
    }
    lzw->in = in;
    lzw->made = made;
    lzw->free = (unsigned)free;
}
AVX2_TWIN(void, expand, (struct lzw * lzw, size_t wanted), expand(lzw, wanted))

/* Deals with one clear code or one run of strings. False at the end, and on failure. */
static bool advance(struct lzw *lzw, size_t wanted)
{
    if (!refill(lzw))
        return false;
    const unsigned width = code_width(lzw->free);
    const unsigned code = (unsigned)(bits_peek(&lzw->in) >> (64 - width));
    if (code == END)
        return false;
    if (code >= lzw->free)
        return FAIL(lzw->source->report, "LZW code %u is not in the table yet", code);
    if (code == CLEAR) {
        bits_skip(&lzw->in, width);
        lzw->given = lzw->made = CLEAR;
        lzw->free = FIRST_FREE;
        return true;
    }
    /* A full table has no use for the history that follows its last string. */
    const struct string last = lzw->table[CODES - 1];
    if (lzw->free == CODES && lzw->made > last.at + last.length)
        lzw->given = lzw->made = last.at + last.length;
    lzw->history->size = lzw->made;
    if (!buffer_extend(lzw->history, RUN + CODES + STRIDE))
        return false;
    FASTEST(expand)(lzw, at_most(wanted, RUN));
    return true;
}

size_t lzw_pull(void *context, uint8_t *to, size_t size)
{
    struct lzw *lzw = context;
    while (lzw->given == lzw->made)
        if (!advance(lzw, size))
            return 0;
    size = at_most(lzw->made - lzw->given, size);
    memcpy(to, lzw->history->data + lzw->given, size);
    lzw->given += size;
    return size;
}
