/*
 * The central percentage by exact rank. Each sample becomes an integer key that sorts as the
 * value does, and each pass over the raster counts one more digit of the two keys sought.
 */
#include "mapping/range.h"

#include <math.h>

#define TOP_BIT (UINT64_C(1) << 63)

struct sought {
    uint64_t prefix; /* the digits found so far, in their places */
    uint64_t rank;   /* among the keys that start with them */
    uint64_t *counts;
};

struct search {
    struct sought ends[2];
    unsigned known, digit; /* bits */
};

/* A float's key is in the top half. */
static inline uint64_t key_at(const void *samples, enum sample_type type, size_t i)
{
    uint64_t bits;
    if (type == F32)
        bits = (uint64_t)float_bits(((const float *)samples)[i]) << 32;
    else
        memcpy(&bits, (const double *)samples + i, sizeof bits);
    return bits ^ ((0 - (bits >> 63)) | TOP_BIT);
}

static double value_of(uint64_t key, enum sample_type type)
{
    const uint64_t bits = key & TOP_BIT ? key ^ TOP_BIT : ~key;
    double value;
    memcpy(&value, &bits, sizeof value);
    return type == F32 ? float_from_bits((uint32_t)(bits >> 32)) : value;
}

static inline void count_digits(const struct search *search, const void *samples,
                                enum sample_type type, size_t count)
{
    const unsigned rest = 64 - search->known, shift = rest - search->digit;
    const uint64_t mask = (UINT64_C(1) << search->digit) - 1;
    uint64_t *low = search->ends[0].counts, *high = search->ends[1].counts;
    if (!search->known) {
        for (size_t i = 0; i < count; i++)
            if (isfinite(real_at(samples, type, i)))
                low[key_at(samples, type, i) >> shift]++;
        return;
    }
    /* A first digit holds the whole exponent, so whatever shares one is finite too. */
    const uint64_t low_start = search->ends[0].prefix >> rest;
    const uint64_t high_start = search->ends[1].prefix >> rest;
    for (size_t i = 0; i < count; i++) {
        const uint64_t key = key_at(samples, type, i);
        if (key >> rest == low_start)
            low[key >> shift & mask]++;
        if (key >> rest == high_start)
            high[key >> shift & mask]++;
    }
}

/* How many samples are left out at each end, in integers so that 99.8% of 1000 leaves out 1. */
static uint64_t left_out(uint64_t valid, double percent)
{
    const uint64_t whole = 200000000, tail = whole / 2 - (uint64_t)(percent * 1e6 + 0.5);
    const uint64_t count = valid / whole * tail + valid % whole * tail / whole;
    return count < (valid - 1) / 2 ? count : (valid - 1) / 2;
}

static void take_digit(struct sought *end, const uint64_t *counts, size_t bins, unsigned shift)
{
    size_t bin = 0;
    for (; bin < bins - 1 && end->rank >= counts[bin]; bin++)
        end->rank -= counts[bin];
    end->prefix |= (uint64_t)bin << shift;
}

bool range_by_rank(struct range *range, struct raster *raster)
{
    const enum sample_type type = raster->image.type;
    const unsigned key_bits = type == F32 ? 32 : 64, exponent_and_sign = type == F32 ? 9 : 12;
    /* Short digits spare a small image the cost of clearing long tables. */
    const unsigned longest = image_pixels(&raster->image) < 16384 ? exponent_and_sign : 16;
    uint64_t *counts = pool_bytes(raster->pool, (UINT64_C(2) << longest) * sizeof *counts);
    struct search search = {0};
    for (; counts && search.known < key_bits; search.known += search.digit) {
        search.digit = key_bits - search.known < longest ? key_bits - search.known : longest;
        const size_t bins = (size_t)1 << search.digit;
        search.ends[0].counts = memset(counts, 0, 2 * bins * sizeof *counts);
        search.ends[1].counts = search.known ? counts + bins : counts;
        for (struct cursor c = {.raster = raster}; cursor_next(&c);) {
            if (type == F32)
                count_digits(&search, c.data, F32, c.count * raster->image.channels);
            else
                count_digits(&search, c.data, F64, c.count * raster->image.channels);
        }
        if (!search.known) {
            uint64_t valid = 0;
            for (size_t bin = 0; bin < bins; bin++)
                valid += counts[bin];
            if (!valid)
                return !raster_report(raster)->failed;
            search.ends[0].rank = left_out(valid, range->percent);
            search.ends[1].rank = valid - 1 - search.ends[0].rank;
        }
        for (size_t i = 0; i < 2; i++)
            take_digit(&search.ends[i], search.ends[i].counts, bins,
                       64 - search.known - search.digit);
    }
    range->low = value_of(search.ends[0].prefix, type);
    range->high = value_of(search.ends[1].prefix, type);
    return !raster_report(raster)->failed;
}
