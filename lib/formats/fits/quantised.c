#include "formats/fits/quantised.h"

#include "formats/fits/scaling.h"

#include <math.h>

enum { DITHER_COUNT = 10000 };

/* Dither 2's marks for an exact zero: the one that writers use, and the standard's. */
static const double usual_zero = -2147483646, standard_zero = -2147483647;

static float *dither_table(struct pool *pool)
{
    float *table = pool_bytes(pool, DITHER_COUNT * sizeof *table);
    uint64_t seed = 1;
    for (size_t i = 0; table && i < DITHER_COUNT; i++) {
        seed = seed * 16807 % INT32_MAX;
        table[i] = (float)((double)seed / INT32_MAX);
    }
    return table;
}

static void dither_start(struct quantisation *q, uint64_t outer)
{
    q->outer = (size_t)(outer % DITHER_COUNT);
    q->inner = (size_t)(q->dither[q->outer] * 500);
}

bool quantisation_read(struct quantisation *q, struct hdu *hdu)
{
    const struct buffer *cards = hdu->cards;
    q->scale = 1;
    q->scaled |= cards_real(cards, "ZSCALE", &q->scale);
    cards_real(cards, "ZZERO", &q->zero);
    q->has_null |= cards_integer(cards, "ZBLANK", &q->null);
    q->has_blank = hdu_blank(hdu, &q->blank);
    q->unsigned_64 = hdu_value_type(hdu) == U64;
    q->keeps_zeros = cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_2");
    if (q->scaled && (q->keeps_zeros || cards_say(cards, "ZQUANTIZ", "SUBTRACTIVE_DITHER_1"))) {
        uint64_t seed = 1;
        cards_size(cards, "ZDITHER0", &seed);
        q->first_outer = seed + DITHER_COUNT - 1;
        q->dither = dither_table(&hdu->pool);
    }
    return !cards->report->failed;
}

void quantisation_start(struct quantisation *q, uint64_t tile)
{
    if (q->dither)
        dither_start(q, q->first_outer + tile);
}

static void scale_dithered(const struct quantisation *q, double *values, size_t count)
{
    const float *dither = q->dither + q->inner;
    const double scale = q->scale, zero = q->zero;
    /* A NaN matches no level. */
    const double usual = q->keeps_zeros ? usual_zero : NAN;
    const double standard = q->keeps_zeros ? standard_zero : NAN;
    for (size_t i = 0; i < count; i++) {
        const double level = values[i], value = (level - dither[i] + 0.5) * scale + zero;
        const bool is_zero = (level == usual) | (level == standard);
        values[i] = is_zero ? 0 : value;
    }
}

static void scale_levels(struct quantisation *q, double *values, size_t count)
{
    if (!q->dither) {
        const double scale = q->scale, zero = q->zero;
        for (size_t i = 0; i < count; i++)
            values[i] = values[i] * scale + zero;
        return;
    }
    for (size_t part; count; values += part, count -= part) {
        part = at_most(count, DITHER_COUNT - q->inner);
        scale_dithered(q, values, part);
        q->inner += part;
        if (q->inner == DITHER_COUNT)
            dither_start(q, q->outer + 1);
    }
}

/* A double cannot tell all 64-bit integers apart. */
static inline int64_t integer_at(const void *integers, enum sample_type type, size_t i)
{
    return type == I32   ? ((const int32_t *)integers)[i]
           : type == I16 ? ((const int16_t *)integers)[i]
           : type == U8  ? ((const uint8_t *)integers)[i]
                         : ((const int64_t *)integers)[i];
}

void dequantise(struct quantisation *q, double *values, const void *integers, enum sample_type type,
                size_t count)
{
    if (q->scaled)
        scale_levels(q, values, count);
    if (!q->has_null && !q->has_blank && !q->unsigned_64)
        return;
    for (size_t i = 0; i < count; i++) {
        const int64_t level = integer_at(integers, type, i);
        if ((q->has_null && level == q->null) || (q->has_blank && level == q->blank))
            values[i] = NAN;
        else if (q->unsigned_64)
            values[i] =
                q->scaled ? values[i] + 0x1p63 : (double)((uint64_t)level ^ UINT64_C(1) << 63);
    }
}
