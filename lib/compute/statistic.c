#include "compute/statistic.h"

#include "compute/result.h"
#include "io/cpu.h"

#include <float.h>
#include <math.h>

/* Knuth's two-sum finds exactly what each addition rounds away. */
static void add_to_sums(double *restrict sums, double *restrict lost, const double *samples,
                        size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double v = is_valid(samples[i]) ? samples[i] : 0;
        const double before = sums[i], sum = before + v, taken = sum - before;
        lost[i] += (before - (sum - taken)) + (v - taken);
        sums[i] = sum;
    }
}

/* Welford's way, in which a large mean does not swamp a small spread. */
static void add_to_squares(double *restrict means, double *restrict squares, const double *counts,
                           const double *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double before = means[i], v = is_valid(samples[i]) ? samples[i] : before;
        const double mean = before + (v - before) / (counts[i] + 1);
        squares[i] += (v - before) * (v - mean);
        means[i] = mean;
    }
}

/* `sign` is 1 for the greatest and -1 for the least. */
static void add_to_extremes(double *restrict extremes, double sign, const double *counts,
                            const double *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double v = samples[i], before = extremes[i];
        const bool beats = (counts[i] == 0) | (v * sign > before * sign);
        extremes[i] = (is_valid(v) & beats) ? v : before;
    }
}

static void add(const struct totals *t, enum statistic statistic, const double *samples,
                size_t count)
{
    double *counts = t->count;
    if (statistic == STATISTIC_MEAN || statistic == STATISTIC_SUM)
        add_to_sums(t->value, t->rest, samples, count);
    else if (statistic == STATISTIC_STDDEV)
        add_to_squares(t->value, t->rest, counts, samples, count);
    else if (statistic != STATISTIC_COUNT)
        add_to_extremes(t->value, statistic == STATISTIC_MAX ? 1 : -1, counts, samples, count);
    for (size_t i = 0; i < count; i++)
        counts[i] += is_valid(samples[i]) ? 1.0 : 0.0;
}
AVX2_TWIN(void, add,
          (const struct totals *t, enum statistic statistic, const double *samples, size_t count),
          add(t, statistic, samples, count))

void totals_add(struct totals totals, enum statistic statistic, const double *samples, size_t count)
{
    FASTEST(add)(&totals, statistic, samples, count);
}

static double finish(enum statistic statistic, double count, double value, double rest)
{
    if (statistic == STATISTIC_COUNT)
        return count;
    if (count == 0)
        return NAN;
    if (statistic == STATISTIC_STDDEV)
        return is_valid(rest) ? sqrt(rest / count) : INFINITY;
    /* An extreme has no rest, and nor has a sum that overflowed. */
    const double whole = rest != 0 && is_valid(value) ? value + rest : value;
    return statistic == STATISTIC_MEAN ? whole / count : whole;
}

void totals_finish(double *to, struct totals totals, enum statistic statistic, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = finish(statistic, totals.count[i], totals.value[i], totals.rest[i]);
}

static inline void exchange(double *restrict low, double *restrict high, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double a = low[i], b = high[i];
        const double least = b < a ? b : a, most = a < b ? b : a;
        low[i] = least;
        high[i] = most;
    }
}

/*
 * Batcher's merge exchange, with the letters of Knuth's Algorithm 5.2.2M. Which pairs it compares
 * does not depend on the values, so each comparison serves a whole run.
 */
static void sort(double *samples, size_t frames, size_t count)
{
    size_t top = 1;
    while (2 * top < frames)
        top *= 2;
    for (size_t p = top; p; p /= 2)
        for (size_t q = 2 * top, r = 0, d = p; q > p; q /= 2, d = q - p, r = p)
            for (size_t i = 0; i + d < frames; i++)
                if ((i & p) == r)
                    exchange(samples + i * count, samples + (i + d) * count, count);
}

/* Makes the invalid samples sort last, and counts the others. */
static inline void set_aside(double *restrict samples, uint64_t *restrict valid, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double v = samples[i];
        valid[i] += is_valid(v);
        samples[i] = is_valid(v) ? v : INFINITY;
    }
}

/* Sorts each place's samples, and counts the valid ones into `valid`, which starts as zeros. */
static void sort_valid(const struct runs *runs, uint64_t *valid)
{
    for (size_t frame = 0; frame < runs->frames; frame++)
        set_aside(runs->samples + frame * runs->count, valid, runs->count);
    sort(runs->samples, runs->frames, runs->count);
}

/* The median at a place of the `n` sorted samples that follow the first `skipped`. */
static inline double middle(const struct runs *runs, size_t place, size_t skipped, size_t n)
{
    const double *samples = runs->samples + place;
    const size_t low = skipped + (n - 1) / 2, high = skipped + n / 2;
    return n ? (samples[low * runs->count] + samples[high * runs->count]) / 2 : NAN;
}

static void find_medians(double *restrict to, const struct runs *runs)
{
    uint64_t valid[SORT_RUN] = {0};
    sort_valid(runs, valid);
    for (size_t i = 0; i < runs->count; i++)
        to[i] = middle(runs, i, 0, (size_t)valid[i]);
}
AVX2_TWIN(void, find_medians, (double *restrict to, const struct runs *runs),
          find_medians(to, runs))

void medians_of(double *to, const struct runs *runs)
{
    FASTEST(find_medians)(to, runs);
}

enum { CLIP_ROUNDS = 5 };

struct bounds {
    double low[SORT_RUN], high[SORT_RUN];
};

/* Of the samples within some bounds. */
struct survivors {
    double below[SORT_RUN]; /* how many others there are under them */
    double count[SORT_RUN], mean[SORT_RUN];
};

/* Returns how many they are at all the places together. */
static uint64_t find_survivors(struct survivors *restrict s, const struct runs *runs,
                               const struct bounds *bounds)
{
    const size_t count = runs->count;
    memset(s, 0, sizeof *s);
    for (size_t frame = 0; frame < runs->frames; frame++) {
        const double *samples = runs->samples + frame * count;
        for (size_t i = 0; i < count; i++) {
            const double v = samples[i];
            const bool within = (v >= bounds->low[i]) & (v <= bounds->high[i]);
            s->below[i] += v < bounds->low[i] ? 1.0 : 0.0;
            s->count[i] += within ? 1.0 : 0.0;
            s->mean[i] += within ? v : 0.0;
        }
    }
    for (size_t i = 0; i < count; i++)
        s->mean[i] /= s->count[i];
    uint64_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += (uint64_t)(int64_t)s->count[i];
    return total;
}

/* Sets `latest` from the survivors of `kept`, and narrows `kept` to it. */
static void tighten(struct bounds *restrict kept, struct bounds *restrict latest,
                    const struct survivors *s, const struct runs *runs, double sigma)
{
    const size_t count = runs->count;
    double squares[SORT_RUN] = {0}, medians[SORT_RUN];
    for (size_t frame = 0; frame < runs->frames; frame++) {
        const double *samples = runs->samples + frame * count;
        for (size_t i = 0; i < count; i++) {
            const double v = samples[i], deviation = v - s->mean[i];
            const bool within = (v >= kept->low[i]) & (v <= kept->high[i]);
            squares[i] += within ? deviation * deviation : 0.0;
        }
    }
    for (size_t i = 0; i < count; i++)
        medians[i] = middle(runs, i, (size_t)(int64_t)s->below[i], (size_t)(int64_t)s->count[i]);
    for (size_t i = 0; i < count; i++) {
        const double reach = sigma * sqrt(squares[i] / s->count[i]);
        const double low = medians[i] - reach, high = medians[i] + reach;
        /* With no survivors these are NaN, and then every valid sample is let through. */
        latest->low[i] = low > -DBL_MAX ? low : -DBL_MAX;
        latest->high[i] = high < DBL_MAX ? high : DBL_MAX;
        kept->low[i] = low > kept->low[i] ? low : kept->low[i];
        kept->high[i] = high < kept->high[i] ? high : kept->high[i];
    }
}

/* A sample that one round clips stays out of the next, but the last bounds judge all afresh. */
static void clip(double *restrict to, const struct runs *runs, double sigma)
{
    uint64_t valid[SORT_RUN] = {0}, before = UINT64_MAX;
    struct bounds kept, latest;
    struct survivors survivors;
    sort_valid(runs, valid);
    for (size_t i = 0; i < SORT_RUN; i++) {
        kept.low[i] = -DBL_MAX;
        kept.high[i] = DBL_MAX;
    }
    for (int round = 0; round < CLIP_ROUNDS; round++) {
        const uint64_t left = find_survivors(&survivors, runs, &kept);
        if (round && left == before)
            break;
        before = left;
        tighten(&kept, &latest, &survivors, runs, sigma);
    }
    find_survivors(&survivors, runs, &latest);
    memcpy(to, survivors.mean, runs->count * sizeof *to);
}
AVX2_TWIN(void, clip, (double *restrict to, const struct runs *runs, double sigma),
          clip(to, runs, sigma))

void clipped_means_of(double *to, const struct runs *runs, double sigma)
{
    FASTEST(clip)(to, runs, sigma);
}
