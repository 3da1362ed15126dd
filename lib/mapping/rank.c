/*
 * The bits of floats sort as their values do, but backwards where the sign is set. Each pass over
 * the raster counts one more digit of those bits, for every sample that is sought.
 */
#include "mapping/rank.h"

#include <math.h>

#define COUNTS_MAX (512 * KIB)

struct sought {
    uint64_t prefix; /* the digits found so far, in their places */
    uint64_t rank;   /* among the samples that start with them */
    uint64_t *counts;
    bool exists;
};

struct search {
    const struct ranking *ranking;
    struct sought *sought;
    size_t total;
    unsigned known, digit; /* bits */
};

/* A float's are in the top half. */
static inline uint64_t bits_at(const void *samples, enum sample_type type, size_t i)
{
    uint64_t bits;
    if (type == F32)
        bits = (uint64_t)float_bits(((const float *)samples)[i]) << 32;
    else
        memcpy(&bits, (const double *)samples + i, sizeof bits);
    return bits;
}

static double value_of(uint64_t bits, enum sample_type type)
{
    return type == F32 ? float_from_bits((uint32_t)(bits >> 32)) : double_from_bits(bits);
}

static inline void count_digits(const struct search *search, size_t index, const void *samples,
                                enum sample_type type, size_t count)
{
    const unsigned shift = 64 - search->known - search->digit;
    const uint64_t bins = UINT64_C(1) << search->digit;
    const uint64_t start = search->sought[index].prefix >> shift;
    uint64_t *counts = search->sought[index].counts;
    const size_t step = search->ranking->groups;
    for (size_t i = index / search->ranking->count; i < count; i += step) {
        const uint64_t bin = (bits_at(samples, type, i) >> shift) - start;
        if (bin < bins && isfinite(real_at(samples, type, i)))
            counts[bin]++;
    }
}

/* Neighbours in a group share their counts for as long as they share their digits. */
static bool shares_counts(const struct search *search, size_t index)
{
    return index % search->ranking->count &&
           search->sought[index].prefix == search->sought[index - 1].prefix;
}

static void count_pass(const struct search *search, struct raster *raster, uint64_t *counts)
{
    const size_t bins = (size_t)1 << search->digit;
    for (size_t i = 0; i < search->total; i++)
        search->sought[i].counts = shares_counts(search, i)
                                       ? search->sought[i - 1].counts
                                       : memset(counts + i * bins, 0, bins * sizeof *counts);
    for (struct cursor c = {.raster = raster}; cursor_next(&c);) {
        const size_t samples = c.count * raster->image.channels;
        for (size_t i = 0; i < search->total; i++) {
            if (shares_counts(search, i))
                continue;
            if (raster->image.type == F32)
                count_digits(search, i, c.data, F32, samples);
            else
                count_digits(search, i, c.data, F64, samples);
        }
    }
}

/* The digit that comes at this place in the order of values. */
static size_t digit_in_order(const struct search *search, uint64_t prefix, size_t place)
{
    const size_t last = ((size_t)1 << search->digit) - 1, sign = (last + 1) / 2;
    const bool negative = search->known ? prefix >> 63 != 0 : place < sign;
    return negative ? last - place : search->known ? place : place - sign;
}

/* The first pass has counted every finite sample, which settles the rank. */
static void take_digit(const struct search *search, size_t index)
{
    const struct ranking *ranking = search->ranking;
    struct sought *sought = &search->sought[index];
    const size_t bins = (size_t)1 << search->digit;
    uint64_t valid = 0;
    for (size_t bin = 0; bin < bins; bin++)
        valid += sought->counts[bin];
    sought->exists = valid > 0;
    if (!valid)
        return;
    if (!search->known)
        sought->rank = ranking->rank(ranking->context, index % ranking->count, valid);
    size_t digit = digit_in_order(search, sought->prefix, 0);
    for (size_t place = 1; place < bins && sought->rank >= sought->counts[digit]; place++) {
        sought->rank -= sought->counts[digit];
        digit = digit_in_order(search, sought->prefix, place);
    }
    sought->prefix |= (uint64_t)digit << (64 - search->known - search->digit);
}

double *ranks_find(struct raster *raster, const struct ranking *ranking)
{
    struct search search = {.ranking = ranking, .total = ranking->groups * ranking->count};
    const unsigned sample_bits = raster->image.type == F32 ? 32 : 64;
    /* Short digits spare a small image the cost of clearing long tables. */
    search.digit = image_pixels(&raster->image) < 16384 ? 8 : 16;
    while (search.digit > 1 && search.total > COUNTS_MAX >> search.digit)
        search.digit /= 2;
    const uint64_t total = search.total;
    uint64_t *counts = pool_bytes(raster->pool, (total << search.digit) * sizeof *counts);
    double *values = pool_bytes(raster->pool, total * sizeof *values);
    search.sought = pool_bytes(raster->pool, total * sizeof *search.sought);
    if (!counts || !values || !search.sought)
        return NULL;
    memset(search.sought, 0, search.total * sizeof *search.sought);
    for (; search.known < sample_bits; search.known += search.digit) {
        count_pass(&search, raster, counts);
        for (size_t i = 0; i < search.total; i++)
            take_digit(&search, i);
    }
    for (size_t i = 0; i < search.total; i++) {
        const struct sought *sought = &search.sought[i];
        values[i] = sought->exists ? value_of(sought->prefix, raster->image.type) : ranking->none;
    }
    return raster_report(raster)->failed ? NULL : values;
}
