#include "compute/statistic.h"

#include "io/cpu.h"

#include <float.h>
#include <math.h>

static inline bool is_valid(double v)
{
    return fabs(v) <= DBL_MAX;
}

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

/* So many places are sorted side by side: enough for vectors, and few enough for the cache. */
enum { SORT_RUN = 128 };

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
static void sort(double *strips, size_t frames, size_t stride, size_t count)
{
    size_t top = 1;
    while (2 * top < frames)
        top *= 2;
    for (size_t p = top; p; p /= 2)
        for (size_t q = 2 * top, r = 0, d = p; q > p; q /= 2, d = q - p, r = p)
            for (size_t i = 0; i + d < frames; i++)
                if ((i & p) == r)
                    exchange(strips + i * stride, strips + (i + d) * stride, count);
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

static void find_medians(double *to, double *strips, size_t frames, size_t stride, size_t count)
{
    uint64_t valid[SORT_RUN] = {0};
    for (size_t frame = 0; frame < frames; frame++)
        set_aside(strips + frame * stride, valid, count);
    sort(strips, frames, stride, count);
    for (size_t i = 0; i < count; i++) {
        const size_t n = (size_t)valid[i];
        to[i] = n ? (strips[(n - 1) / 2 * stride + i] + strips[n / 2 * stride + i]) / 2 : NAN;
    }
}
AVX2_TWIN(void, find_medians,
          (double *to, double *strips, size_t frames, size_t stride, size_t count),
          find_medians(to, strips, frames, stride, count))

void medians_of(double *to, double *strips, size_t frames, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i += SORT_RUN)
        FASTEST(find_medians)(to + i, strips + i, frames, stride, at_most(count - i, SORT_RUN));
}
