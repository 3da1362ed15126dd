/* IRAF's zscale, with the constants and the rounding of astropy's ZScaleInterval. */
#include "mapping/range.h"

#include <math.h>
#include <stdlib.h>

enum { PICKS = 1000, ROUNDS = 5, FEWEST_KEPT = 5 };
#define REJECT_BEYOND 2.5
#define CONTRAST 0.25

static int by_value(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static size_t pick_samples(double *picks, struct raster *raster, uint64_t valid)
{
    const uint64_t stride = valid < PICKS ? 1 : valid / PICKS;
    uint64_t wait = 0;
    size_t count = 0;
    for (struct cursor c = {.raster = raster}; count < PICKS && cursor_next(&c);) {
        for (size_t i = 0; i < c.count * raster->image.channels && count < PICKS; i++) {
            const double v = real_at(c.data, raster->image.type, i);
            if (isfinite(v) && wait-- == 0) {
                picks[count++] = v;
                wait = stride - 1;
            }
        }
    }
    return count;
}

/* Fits a line to the samples still kept, rejects those far from it, and returns its slope. */
static double fit_and_reject(const double *s, bool *rejected, size_t n, size_t kept)
{
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, squares = 0;
    for (size_t i = 0; i < n; i++) {
        mean_x += rejected[i] ? 0 : (double)i;
        mean_y += rejected[i] ? 0 : s[i];
    }
    mean_x /= (double)kept;
    mean_y /= (double)kept;
    for (size_t i = 0; i < n; i++) {
        const double x = rejected[i] ? 0 : (double)i - mean_x;
        xx += x * x;
        xy += x * (s[i] - mean_y);
    }
    const double slope = xy / xx;
    double residual[PICKS];
    for (size_t i = 0; i < n; i++) {
        residual[i] = s[i] - mean_y - slope * ((double)i - mean_x);
        squares += rejected[i] ? 0 : residual[i] * residual[i];
    }
    for (size_t i = 0; i < n; i++)
        rejected[i] |= fabs(residual[i]) > REJECT_BEYOND * sqrt(squares / (double)kept);
    return slope;
}

/* Rejects the neighbours of what is rejected, and returns how many are left. */
static size_t widen(bool *rejected, size_t n)
{
    const size_t reach = n < 100 ? 1 : n / 100;
    bool before[PICKS];
    memcpy(before, rejected, n * sizeof *before);
    size_t kept = 0;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i < reach / 2 ? 0 : i - reach / 2; j <= i + (reach - 1) / 2 && j < n; j++)
            rejected[i] |= before[j];
        kept += !rejected[i];
    }
    return kept;
}

bool range_by_zscale(struct range *range, struct raster *raster, uint64_t valid)
{
    double s[PICKS];
    const size_t n = pick_samples(s, raster, valid);
    if (!n || raster_report(raster)->failed)
        return !raster_report(raster)->failed;
    qsort(s, n, sizeof *s, by_value);
    range->low = s[0];
    range->high = s[n - 1];

    const size_t fewest = n / 2 > FEWEST_KEPT ? n / 2 : FEWEST_KEPT;
    bool rejected[PICKS] = {false};
    double slope = 0;
    size_t kept = n, before = n + 1;
    for (int round = 0; round < ROUNDS && kept < before && kept >= fewest; round++) {
        slope = fit_and_reject(s, rejected, n, kept);
        before = kept;
        kept = widen(rejected, n);
    }
    if (kept >= fewest) {
        const size_t centre = (n - 1) / 2;
        const double median = s[centre] / 2 + s[n / 2] / 2, step = fmax(slope, 0) / CONTRAST;
        range->low = fmax(s[0], median - ((double)centre - 1) * step);
        range->high = fmin(s[n - 1], median + (double)(n - centre) * step);
    }
    return true;
}
