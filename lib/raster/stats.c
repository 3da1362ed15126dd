#include "raster/stats.h"

#include "raster/channels.h"

#include <math.h>

/* Chan's rule, arranged so that nothing overflows while the samples themselves are finite. */
void stats_merge(struct stats *into, const struct stats *other)
{
    const struct stats a = *into, b = *other;
    if (!a.valid) {
        *into = b;
    } else if (b.valid) {
        const double total = (double)(a.valid + b.valid);
        const double share_a = (double)a.valid / total, share_b = (double)b.valid / total;
        const double half_gap = b.mean / 2 - a.mean / 2;
        into->min = fmin(a.min, b.min);
        into->max = fmax(a.max, b.max);
        into->mean = a.mean + half_gap * share_b + half_gap * share_b;
        into->stddev = hypot(hypot(a.stddev * sqrt(share_a), b.stddev * sqrt(share_b)),
                             half_gap * sqrt(4 * share_a * share_b));
    }
    into->sum = a.sum + b.sum;
    into->valid = a.valid + b.valid;
    into->nan = a.nan + b.nan;
    into->inf = a.inf + b.inf;
}

/* From the sums of (v - shift) / unit and of its square. */
static void set_moments(struct stats *stats, double shift, double unit, double sum, double squares)
{
    const double count = (double)stats->valid, mean = sum / count;
    stats->mean = (shift / unit + mean) * unit;
    stats->stddev = sqrt(fmax(0, squares / count - mean * mean)) * unit;
}

/* Any real type and any count, in two passes. */
static void add_channel(struct stats *into, const void *samples, enum sample_type type,
                        size_t first, size_t end, size_t step)
{
    struct stats part = {.min = INFINITY, .max = -INFINITY};
    for (size_t i = first; i < end; i += step) {
        const double v = real_at(samples, type, i);
        if (isfinite(v)) {
            part.valid++;
            part.sum += v;
            part.min = v < part.min ? v : part.min;
            part.max = v > part.max ? v : part.max;
        } else {
            ++*(isnan(v) ? &part.nan : &part.inf);
        }
    }
    if (part.valid) {
        /* Squares of the very largest and smallest doubles need scaling to stay in range. */
        const double size = fmax(-part.min, part.max), middle = part.min / 2 + part.max / 2;
        const double unit = size > 1e100 ? 0x1p600 : size < 1e-100 ? 0x1p-600 : 1;
        const double per_unit = 1 / unit;
        double sum = 0, squares = 0;
        for (size_t i = first; i < end; i += step) {
            const double offset = (real_at(samples, type, i) - middle) * per_unit;
            sum += isfinite(offset) ? offset : 0;
            squares += isfinite(offset) ? offset * offset : 0;
        }
        set_moments(&part, middle, unit, sum, squares);
    }
    stats_merge(into, &part);
}

/* `rows` times LANES pixels of floats. Every lane of the kernel stays on one channel. */
static void add_rows(struct stats *stats, const float *samples, size_t channels, size_t rows)
{
    const size_t stride = channels * LANES;
    for (size_t first = 0; first < stride; first += LANES) {
        struct lanes lanes = {0};
        for (size_t i = 0; i < LANES; i++) {
            size_t row = 0;
            while (row < rows && !isfinite(samples[row * stride + first + i]))
                row++;
            lanes.shift[i] = row < rows ? samples[row * stride + first + i] : 0;
            lanes.min[i] = INFINITY;
            lanes.max[i] = -INFINITY;
        }
        kernels()->moments(&lanes, samples + first, rows, stride);
        for (size_t i = 0; i < LANES; i++) {
            struct stats part = {.valid = lanes.valid[i],
                                 .nan = lanes.nan[i],
                                 .inf = rows - lanes.valid[i] - lanes.nan[i],
                                 .min = lanes.min[i],
                                 .max = lanes.max[i],
                                 .sum = lanes.shift[i] * lanes.valid[i] + lanes.sum[i]};
            if (part.valid)
                set_moments(&part, lanes.shift[i], 1, lanes.sum[i], lanes.squares[i]);
            stats_merge(&stats[(first + i) % channels], &part);
        }
    }
}

void stats_add(struct stats *stats, const struct image *image, const void *pixels, size_t count)
{
    const size_t channels = image->channels, worth_the_kernel = 32 * (size_t)LANES;
    const size_t rows = image->type == F32 && count >= worth_the_kernel ? count / LANES : 0;
    if (rows)
        add_rows(stats, pixels, channels, rows);
    for (size_t i = 0; i < channels; i++)
        add_channel(&stats[i], pixels, image->type, rows * LANES * channels + i, count * channels,
                    channels);
}

struct survey survey_start(double low, double high)
{
    return (struct survey){.low = low, .high = high, .min = INFINITY, .max = -INFINITY};
}

void survey_add(struct survey *survey, const void *samples, enum sample_type type, size_t count)
{
    if (type == F32) {
        kernels()->survey(survey, samples, count);
        return;
    }
    struct survey s = *survey;
    for (const double *v = samples; count; count--, v++) {
        if (isfinite(*v)) {
            s.valid++;
            s.outside += *v < s.low || *v > s.high;
            s.min = *v < s.min ? *v : s.min;
            s.max = *v > s.max ? *v : s.max;
        }
    }
    *survey = s;
}

bool histogram_of(struct raster *raster, double low, double high, uint64_t *counts, size_t bins)
{
    raster = raster_without_alpha(raster);
    const double half_span = high / 2 - low / 2;
    for (struct cursor c = {.raster = raster}; cursor_next(&c);) {
        for (size_t i = 0; i < c.count * raster->image.channels; i++) {
            const double v = real_at(c.data, raster->image.type, i);
            const double bin = (v / 2 - low / 2) / half_span * (double)bins;
            if (isfinite(v))
                counts[bin >= (double)bins ? bins - 1 : bin > 0 ? (size_t)bin : 0]++;
        }
    }
    return raster && !raster_report(raster)->failed;
}
