#include "mapping/bracket.h"

#include "io/cpu.h"

#include <float.h>
#include <math.h>

/* The sample is one of PARTS parts of each of so many rows. */
enum { ROWS_SAMPLED = 384, PARTS = 8 };

#define PIXELS_LEAST (256 * KIB)

/* For each bracket. */
#define KEPT_MOST (2 * MIB / sizeof(float))

struct bracket {
    float low, high;
    uint64_t below, at_low, at_high; /* counts of finite samples; the last two are not kept */
    float *inside;
    size_t kept;
};

/* The rows are spread evenly, and take the parts in turn, three apart. */
static bool read_sampled_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count,
                               void *to)
{
    struct raster *input = raster->input;
    const uint64_t row = y * input->image.height / ROWS_SAMPLED;
    const uint64_t left = y * 3 % PARTS * input->image.width / PARTS;
    return input->read(input, row * input->image.width + left + x, count, to);
}

static bool read_sampled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_sampled_piece);
}

/* The ranks on either side of each that is sought. A rank near an end is surer, and needs less. */
static uint64_t rank_around(const void *context, size_t which, uint64_t valid)
{
    const struct ranking *ranking = context;
    const uint64_t rank = ranking->rank(ranking->context, which / 2, valid), last = valid - 1;
    const uint64_t tail = rank < last - rank ? rank : last - rank;
    const uint64_t margin = (tail / 2 < valid / 160 ? tail / 2 : valid / 160) + valid / 1000;
    if (which % 2)
        return margin < last - rank ? rank + margin : last;
    return margin < rank ? rank - margin : 0;
}

static bool guess_brackets(struct raster *raster, const struct ranking *ranking,
                           struct bracket brackets[2])
{
    struct raster *sampled =
        raster_new(raster->pool, sizeof *sampled, &raster->image, read_sampled, true);
    if (!sampled)
        return false;
    sampled->input = raster;
    sampled->image.width /= PARTS;
    sampled->image.height = ROWS_SAMPLED;
    const struct ranking around = {1, 4, rank_around, ranking, NAN};
    const double *ends = ranks_find(sampled, &around);
    for (size_t i = 0; ends && i < 2; i++)
        brackets[i] =
            (struct bracket){(float)ends[2 * i], (float)ends[2 * i + 1],
                             .inside = pool_bytes(raster->pool, KEPT_MOST * sizeof(float))};
    /* Within a thousandth of an end, the image may well go further than the sample. */
    if (ranking->rank(ranking->context, 0, 1000) == 0)
        brackets[0].low = -FLT_MAX;
    if (ranking->rank(ranking->context, 1, 1000) == 999)
        brackets[1].high = FLT_MAX;
    return ends && !isnan(ends[0]) && !raster_report(raster)->failed;
}

/* Counts the finite samples, and copies out those in either bracket. Returns how many it copied. */
static size_t sort_out(float *to, const float *from, size_t count, struct bracket *brackets,
                       uint64_t *valid)
{
    const float low0 = brackets[0].low, high0 = brackets[0].high;
    const float low1 = brackets[1].low, high1 = brackets[1].high;
    uint32_t finite = 0, below0 = 0, below1 = 0;
    uint8_t flags[SAMPLE_RUN];
    for (size_t i = 0; i < count; i++) {
        const float v = from[i];
        const uint32_t is_finite = fabsf(v) <= FLT_MAX, reaches0 = v >= low0, reaches1 = v >= low1;
        finite += is_finite;
        below0 += is_finite & ~reaches0;
        below1 += is_finite & ~reaches1;
        flags[i] = (uint8_t)((reaches0 & (v <= high0)) | (reaches1 & (v <= high1)));
    }
    *valid += finite;
    brackets[0].below += below0;
    brackets[1].below += below1;
    size_t copied = 0;
    for (const uint8_t *at = flags; (at = memchr(at, 1, count - (size_t)(at - flags))); at++)
        to[copied++] = from[at - flags];
    return copied;
}

#if HAVE_AVX2
#include <immintrin.h>

/* Most samples lie between the two brackets. This counts those, and passes on only the others. */
AVX2 static size_t sort_out_avx2(float *to, const float *from, size_t count,
                                 struct bracket *brackets, uint64_t *valid)
{
    enum { GROUP = 32 };
    const __m256 high0 = _mm256_set1_ps(brackets[0].high);
    const __m256 low1 = _mm256_set1_ps(brackets[1].low);
    size_t done = 0, listed = 0;
    float others[SAMPLE_RUN];
    for (; done + GROUP <= count; done += GROUP) {
        uint32_t is_between = 0;
        for (unsigned i = 0; i < GROUP; i += 8) {
            const __m256 v = _mm256_loadu_ps(from + done + i);
            const __m256 inner = _mm256_and_ps(_mm256_cmp_ps(v, high0, _CMP_GT_OQ),
                                               _mm256_cmp_ps(v, low1, _CMP_LT_OQ));
            is_between |= (uint32_t)_mm256_movemask_ps(inner) << i;
        }
        for (uint32_t rest = ~is_between; rest; rest &= rest - 1)
            others[listed++] = from[done + trailing_zeros(rest)];
    }
    *valid += done - listed;
    brackets[1].below += done - listed;
    memcpy(others + listed, from + done, (count - done) * sizeof *from);
    return sort_out(to, others, listed + count - done, brackets, valid);
}
#endif

/* False if there may be no room for them. */
static bool offer(struct bracket *bracket, const float *samples, size_t count)
{
    struct bracket b = *bracket; /* a copy can stay in registers */
    if (b.kept + count > KEPT_MOST)
        return false;
    for (size_t i = 0; i < count; i++) {
        const float v = samples[i];
        b.at_low += v == b.low;
        b.at_high += (v == b.high) & (v != b.low);
        b.inside[b.kept] = v;
        b.kept += (v > b.low) & (v < b.high);
    }
    *bracket = b;
    return true;
}

static bool fill_brackets(struct raster *raster, struct bracket brackets[2], uint64_t *valid)
{
    for (struct cursor c = {.raster = raster}; cursor_next(&c);) {
        const size_t samples = c.count * raster->image.channels;
        for (size_t done = 0; done < samples; done += SAMPLE_RUN) {
            float near[SAMPLE_RUN];
            const size_t count =
                FASTEST(sort_out)(near, (const float *)c.data + done,
                                  at_most(samples - done, SAMPLE_RUN), brackets, valid);
            if (!offer(&brackets[0], near, count) || !offer(&brackets[1], near, count))
                return false;
        }
    }
    return !raster_report(raster)->failed;
}

static uint64_t rank_given(const void *rank, size_t which, uint64_t valid)
{
    (void)which, (void)valid;
    return *(const uint64_t *)rank;
}

struct kept {
    struct raster raster;
    const float *samples;
};

static bool read_kept(struct raster *raster, uint64_t first, size_t count, void *to)
{
    memcpy(to, ((struct kept *)raster)->samples + first, count * sizeof(float));
    return true;
}

static bool find_in(const struct bracket *bracket, uint64_t rank, struct pool *pool, double *value)
{
    const uint64_t inside = bracket->kept;
    const uint64_t first = bracket->below + bracket->at_low;
    if (rank < bracket->below || rank >= first + inside + bracket->at_high)
        return false;
    if (rank < first || rank >= first + inside) {
        *value = rank < first ? bracket->low : bracket->high;
        return true;
    }
    const struct image column = {.width = 1, .height = inside, .channels = 1, .type = F32};
    struct kept *kept = raster_new(pool, sizeof *kept, &column, read_kept, true);
    if (!kept)
        return false;
    kept->samples = bracket->inside;
    rank -= first;
    const struct ranking ranking = {1, 1, rank_given, &rank, NAN};
    const double *found = ranks_find(&kept->raster, &ranking);
    if (found)
        *value = *found;
    return found != NULL;
}

/* Rows are cheap to pick only where they lie in a file, and no stage counts what it has read. */
static bool suits(const struct raster *raster)
{
    const struct image *image = &raster->image;
    if (image->type != F32 || image->height < ROWS_SAMPLED || image->width < PARTS ||
        image_pixels(image) < PIXELS_LEAST)
        return false;
    while (raster->apply && !raster->done)
        raster = raster->input;
    return raster->send != NULL;
}

bool ranks_by_bracket(struct raster *raster, const struct ranking *ranking, double values[2])
{
    struct bracket brackets[2];
    uint64_t valid = 0;
    bool is_found = suits(raster) && guess_brackets(raster, ranking, brackets) &&
                    fill_brackets(raster, brackets, &valid) && valid;
    for (size_t i = 0; is_found && i < 2; i++)
        is_found = find_in(&brackets[i], ranking->rank(ranking->context, i, valid), raster->pool,
                           &values[i]);
    return is_found;
}
