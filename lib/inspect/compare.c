#include "inspect/compare.h"

#include "image/description.h"
#include "raster/convert.h"
#include "raster/order.h"

#include <float.h>
#include <math.h>

struct difference {
    struct raster raster;
    struct raster *a, *b, *mask; /* the first two have doubles, or 64-bit integers */
    double *rests; /* for 64-bit integers: what rounding to doubles took from a - b; else NULL */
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
    const double *rests = d->rests;
    for (size_t i = 0; i < count * channels; i++) {
        const bool hidden = mask && !mask[i / channels];
        double error = fabs(rests ? a[i] - b[i] + rests[i] : a[i] - b[i]);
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

/* Turns 64-bit integers into doubles in place, and adds what that takes from each to its rest. */
static void split_integers(const struct difference *d, const struct image *image, void *samples,
                           size_t count, double sign)
{
    const double *nodata = d->comparison->criteria.nodata;
    for (size_t i = 0; i < count; i++) {
        uint8_t *sample = (uint8_t *)samples + i * sizeof(uint64_t);
        uint64_t bits;
        memcpy(&bits, sample, sizeof bits);
        const uint64_t top = bits >> 32 << 32;
        const double high = image->type == I64 ? (double)(int64_t)top : (double)top;
        const double low = (double)(bits - top);
        double value = high + low;
        d->rests[i] += sign * (low - (value - high));
        const bool is_marked = (image->holes == HOLES_MARKED && value == image->nodata) ||
                               (nodata && value == *nodata);
        if (is_marked && i % image->channels < image_colours(image))
            value = NAN;
        memcpy(sample, &value, sizeof value);
    }
}

static bool read_doubles(const struct difference *d, struct raster *side, uint64_t first,
                         size_t count, double *to)
{
    if (!side->read(side, first, count, to))
        return false;
    if (d->rests && side->image.type != F64)
        split_integers(d, &side->image, to, count * side->image.channels, side == d->a ? 1 : -1);
    return true;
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
        if (d->rests)
            memset(d->rests, 0, part * raster->image.channels * sizeof *d->rests);
        if (!read_doubles(d, d->a, first + done, part, a) ||
            !read_doubles(d, d->b, first + done, part, b) ||
            (mask && !d->mask->read(d->mask, first + done, part, mask)))
            return false;
        compare_run(d, first + done, part, a, b, mask);
    }
    return true;
}

static struct raster *comparable(struct raster *raster, const double *nodata, enum row_order order)
{
    if (raster->image.type == I64 || raster->image.type == U64)
        return raster_as(raster, raster->image.type, host_order(), order);
    return raster_as(raster_real(raster, nodata), F64, host_order(), order);
}

/* A difference has A's unit and gain, but no offset, and is neither a colour nor an opacity. */
static bool describe_errors(struct image *image, const struct image *b, struct pool *pool)
{
    image->type = F64;
    image->whole = false;
    image->holes = HOLES_ARE_NAN;
    image->spare |= image->alpha && (image->channels == 2 || image->channels == 4);
    image->alpha = false;
    image->tupltype = image_usual_tupltype(image);
    if (description_of(image)->channels) {
        const struct image before = *image;
        struct channel *channels = description_edit_channels(description_edit(image, pool), &before,
                                                             image->channels, pool);
        for (size_t i = 0; channels && i < image->channels; i++)
            channels[i].offset = 0;
    }
    return image_inherit(image, b, pool) && image_note_computed(image, pool) &&
           !pool->report->failed;
}

struct raster *raster_difference(struct raster *a, struct raster *b, struct raster *mask,
                                 enum row_order order, struct comparison *comparison)
{
    a = comparable(a, comparison->criteria.nodata, order);
    b = comparable(b, comparison->criteria.nodata, order);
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
    if (a->image.type != F64 || b->image.type != F64)
        d->rests = pool_bytes(a->pool, raster_block_pixels(b) * image_pixel_size(&b->image));
    return describe_errors(&d->raster.image, &b->image, a->pool) ? &d->raster : NULL;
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
