#include "inspect/compare.h"

#include "raster/convert.h"
#include "raster/order.h"

#include <float.h>
#include <math.h>

struct difference {
    struct raster raster;
    struct raster *a, *b, *mask;
    struct comparison *comparison;
};

static void keep_if_largest(struct comparison *c, const struct image *image, uint64_t sample,
                            double error)
{
    const uint64_t pixel = sample / image->channels;
    const uint64_t y = row_from_top(image->row_order, image->height, pixel / image->width);
    if (error > c->largest || y < c->y) {
        c->largest = error;
        c->x = pixel % image->width;
        c->y = y;
        c->channel = sample % image->channels + 1;
    }
}

/* The error is finite, and above 0. */
static void count_error(struct comparison *c, double a, double error)
{
    c->differ += (error > c->criteria.tolerance) & (error > c->criteria.relative * fabs(a));
    /* In units of the largest error so far, squares neither overflow nor vanish. */
    if (error > c->unit) {
        c->squares *= (c->unit / error) * (c->unit / error);
        c->unit = error;
    }
    c->squares += (error / c->unit) * (error / c->unit);
    c->sum += error;
}

/* For a pair that is hidden, or whose difference is not finite. Returns its error. */
static double count_other(struct comparison *c, double a, double b, bool hidden)
{
    c->finite--;
    if (hidden || (c->criteria.only_valid && !isfinite(a))) {
        c->samples--;
        return NAN;
    }
    if (a == b || (isnan(a) && isnan(b)))
        return 0;
    c->differ++;
    c->missing += isfinite(a) && !isfinite(b);
    return INFINITY;
}

/* Turns a's samples into the errors. The counts start as if every pair were finite and equal. */
static void compare_run(const struct difference *d, uint64_t first, size_t count, double *a,
                        const double *b, const uint8_t *mask)
{
    struct comparison c = *d->comparison; /* a copy can stay in registers */
    const size_t channels = d->raster.image.channels;
    for (size_t i = 0; i < count * channels; i++) {
        const bool hidden = mask && !mask[i / channels];
        double error = fabs(a[i] - b[i]);
        if (hidden || !(error <= DBL_MAX))
            error = count_other(&c, a[i], b[i], hidden);
        else if (error > 0)
            count_error(&c, a[i], error);
        if (error > 0 && error >= c.largest)
            keep_if_largest(&c, &d->raster.image, first * channels + i, error);
        a[i] = error;
    }
    *d->comparison = c;
}

static bool read_difference(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct difference *d = (struct difference *)raster;
    double *b = raster_block(d->b);
    uint8_t *mask = d->mask ? raster_block(d->mask) : NULL;
    if (!b || (d->mask && !mask))
        return false;
    for (size_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, raster_block_pixels(d->b));
        double *a = (double *)to + done * raster->image.channels;
        if (!d->a->read(d->a, first + done, part, a) || !d->b->read(d->b, first + done, part, b) ||
            (mask && !d->mask->read(d->mask, first + done, part, mask)))
            return false;
        compare_run(d, first + done, part, a, b, mask);
    }
    return true;
}

struct raster *raster_difference(struct raster *a, struct raster *b, struct raster *mask,
                                 enum row_order order, struct comparison *comparison)
{
    a = raster_as(a, F64, host_order(), order);
    b = raster_as(b, F64, host_order(), order);
    if (!a || !b || (mask && !(mask = raster_orient(mask, order))))
        return NULL;
    struct difference *d = raster_new(a->pool, sizeof *d, &a->image, read_difference, false);
    if (!d)
        return NULL;
    if (comparison->criteria.peak == 0)
        comparison->criteria.peak = image_white(&a->image);
    comparison->samples = comparison->finite = image_pixels(&a->image) * a->image.channels;
    d->a = a;
    d->b = b;
    d->mask = mask;
    d->comparison = comparison;
    d->raster.image.whole = false;
    return &d->raster;
}

static bool apply_mask(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct image *image = &raster->input->image;
    for (size_t i = 0; i < count; i++) {
        bool valid = true, set = false;
        for (size_t c = 0; c < image_colours(image) - image->spare; c++) {
            const double value = real_at(from, image->type, i * image->channels + c);
            valid &= isfinite(value) != 0;
            set |= value != 0;
        }
        ((uint8_t *)to)[i] = valid && set;
    }
    return true;
}

struct raster *raster_mask(struct raster *real)
{
    struct raster *mask = raster_pointwise(real, sizeof *mask, apply_mask);
    if (mask)
        mask->image = (struct image){.width = real->image.width,
                                     .height = real->image.height,
                                     .channels = 1,
                                     .type = U8,
                                     .row_order = real->image.row_order};
    return mask;
}

static double mean(double sum, uint64_t count)
{
    return count ? sum / (double)count : NAN;
}

void comparison_describe(const struct comparison *comparison, struct fields *fields)
{
    const struct comparison *c = comparison;
    const double rmse = c->finite ? c->unit * sqrt(c->squares / (double)c->finite) : 0;
    const double psnr = rmse > 0 ? 20 * (log10(c->criteria.peak) - log10(rmse)) : INFINITY;
    const uint64_t place[] = {c->x, c->y, c->channel};
    static const char *const place_keys[] = {"x", "y", "channel"};
    fields_add_count(fields, "samples", c->samples);
    fields_add_count(fields, "differ", c->differ);
    fields_add_real(fields, "max_error", c->largest, false, "");
    for (size_t i = 0; i < COUNT_OF(place); i++) {
        if (c->largest > 0)
            fields_add_count(fields, place_keys[i], place[i]);
        else
            fields_add(fields, FIELD_NULL, place_keys[i], "", "");
    }
    fields_add_real(fields, "rmse", rmse, false, "");
    fields_add_real(fields, "psnr", psnr, false, "dB");
    fields_add_real(fields, "share", mean((double)c->differ, c->samples), false, "");
    fields_add_real(fields, "mean_error", mean(c->sum, c->finite), false, "");
    fields_add_count(fields, "missing", c->missing);
}
