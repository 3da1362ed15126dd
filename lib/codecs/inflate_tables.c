/*
 * Both tables grow a bit at a time. Doubling a table repeats every shorter code where it belongs,
 * so each code is stored only once.
 */
#include "codecs/inflate_tables.h"

bool decoder_build(struct decoder *decoder, const uint8_t *lengths, size_t count)
{
    uint16_t next[CODE_BITS_MAX + 2] = {0};
    for (size_t symbol = 0; symbol < count; symbol++)
        next[lengths[symbol] + 1]++;
    for (unsigned bits = 1; bits <= CODE_BITS_MAX; bits++)
        next[bits + 1] += next[bits];
    memcpy(decoder->starts, next, sizeof next);
    for (size_t symbol = 0; symbol < count; symbol++)
        decoder->sorted[next[lengths[symbol]]++] = (uint16_t)symbol;

    decoder->quick[0] = 0;
    for (unsigned bits = 1, code = 0; bits <= CODE_BITS_MAX; bits++, code *= 2) {
        const size_t first = decoder->starts[bits], end = decoder->starts[bits + 1];
        decoder->firsts[bits] = (uint16_t)code;
        if (code + (end - first) > 1U << bits)
            return false;
        const size_t half = (size_t)1 << (bits - 1);
        if (bits <= QUICK_BITS)
            memcpy(decoder->quick + half, decoder->quick, half * sizeof *decoder->quick);
        for (size_t i = first; i < end; i++) {
            const unsigned symbol = decoder->sorted[i], reversed = reverse_bits(code++, bits);
            decoder->codes[symbol] = (uint16_t)reversed;
            if (bits <= QUICK_BITS)
                decoder->quick[reversed] = (uint16_t)(symbol << 4 | bits);
        }
    }
    return true;
}

unsigned decoder_search(const struct decoder *decoder, uint64_t bits)
{
    const unsigned code = reverse_bits((unsigned)bits, CODE_BITS_MAX);
    for (unsigned length = QUICK_BITS + 1; length <= CODE_BITS_MAX; length++) {
        const unsigned index = (code >> (CODE_BITS_MAX - length)) - decoder->firsts[length];
        if (index < (unsigned)(decoder->starts[length + 1] - decoder->starts[length]))
            return (unsigned)decoder->sorted[decoder->starts[length] + index] << 4 | length;
    }
    return NO_SYMBOL << 4 | CODE_BITS_MAX;
}

/* A step with no match copies bytes that nobody wants, from too far back to wait for a store. */
enum { IDLE_DISTANCE = 256 };

/* The steps of one literal or one match, in the order of their codes' lengths. */
struct singles {
    struct single {
        struct step step;
        unsigned code;
    } list[END_OF_BLOCK + STEP_COPY * DISTANCE_SYMBOLS];
    size_t count;
    size_t starts[STEP_BITS + 2], literal_ends[STEP_BITS + 1]; /* of each length; literals lead */
};

static void list_literals(struct singles *singles, const struct decoder *literals, unsigned bits)
{
    for (size_t i = literals->starts[bits]; i < literals->starts[bits + 1]; i++) {
        const unsigned symbol = literals->sorted[i];
        const struct step step = {(uint8_t)bits,        STEP_BITS,    1, 0,
                                  {(uint8_t)symbol, 0}, IDLE_DISTANCE};
        if (symbol < END_OF_BLOCK)
            singles->list[singles->count++] = (struct single){step, literals->codes[symbol]};
    }
}

/* Those that take `bits` in all after a head that gives their length, and do not overlap. */
static void list_matches(struct singles *singles, const struct decoder *distances,
                         struct single head, unsigned bits)
{
    const unsigned rest = bits - head.step.bits;
    for (size_t i = distances->starts[rest]; i < distances->starts[rest + 1]; i++) {
        const unsigned symbol = distances->sorted[i];
        if (symbol >= DISTANCE_SYMBOLS || distance_base(symbol) < head.step.length)
            continue;
        struct single match = head;
        match.code |= (unsigned)distances->codes[symbol] << head.step.bits;
        match.step.bits = (uint8_t)(bits + distance_extra_bits(symbol));
        match.step.code_bits = (uint8_t)bits;
        match.step.distance = (uint16_t)distance_base(symbol);
        singles->list[singles->count++] = match;
    }
}

/* Each way to spell a length that a step can copy. Returns how many there are. */
static size_t list_heads(struct single *heads, const struct decoder *literals)
{
    size_t count = 0;
    for (unsigned bits = 1; bits < STEP_BITS; bits++) {
        size_t i = literals->starts[bits + 1];
        while (i-- > literals->starts[bits] && literals->sorted[i] >= FIRST_LENGTH) {
            const unsigned symbol = literals->sorted[i], index = symbol - FIRST_LENGTH;
            const unsigned extra_bits = length_extra_bits(index), base = length_base(index);
            for (unsigned extra = 0; base < STEP_COPY && extra < 1U << extra_bits; extra++)
                heads[count++] = (struct single){
                    {.bits = (uint8_t)(bits + extra_bits), .length = (uint8_t)(base + extra)},
                    literals->codes[symbol] | extra << bits};
        }
    }
    return count;
}

/* Each literal of `first` bits, followed by each single of `second` bits. */
static void place_pairs(struct step *steps, const struct singles *singles, unsigned first,
                        unsigned second)
{
    const size_t from = singles->starts[first], to = singles->literal_ends[first];
    for (size_t i = singles->starts[second]; from < to && i < singles->starts[second + 1]; i++) {
        struct step pair = singles->list[i].step;
        pair.bits += (uint8_t)first;
        if (pair.length)
            pair.code_bits += (uint8_t)first;
        pair.literal_count++;
        pair.literals[1] = pair.literals[0];
        struct step *places = steps + (singles->list[i].code << first);
        for (const struct single *lead = singles->list + from; lead < singles->list + to; lead++) {
            places[lead->code] = pair;
            places[lead->code].literals[0] = lead->step.literals[0];
        }
    }
}

void steps_build(struct step *steps, const struct decoder *literals,
                 const struct decoder *distances)
{
    struct single heads[STEP_COPY];
    const size_t head_count = list_heads(heads, literals);
    struct singles singles;
    singles.count = singles.starts[1] = 0;
    steps[0] = (struct step){.length = UINT8_MAX, .distance = UINT16_MAX};
    for (unsigned bits = 1; bits <= STEP_BITS; bits++) {
        list_literals(&singles, literals, bits);
        singles.literal_ends[bits] = singles.count;
        for (size_t i = 0; i < head_count; i++)
            if (heads[i].step.bits < bits)
                list_matches(&singles, distances, heads[i], bits);
        singles.starts[bits + 1] = singles.count;

        const size_t half = (size_t)1 << (bits - 1);
        memcpy(steps + half, steps, half * sizeof *steps);
        for (size_t i = singles.starts[bits]; i < singles.count; i++)
            steps[singles.list[i].code] = singles.list[i].step;
        for (unsigned first = 1; first < bits; first++)
            place_pairs(steps, &singles, first, bits - first);
    }
}
