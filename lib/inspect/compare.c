#include "inspect/compare.h"

#include "raster/convert.h"

#include <math.h>

struct difference {
    struct raster raster;
    struct raster *a, *b;
    struct comparison *comparison;
};

bool images_match_in_size(const struct image *a, const struct image *b)
{
    return a->width == b->width && a->height == b->height && a->channels == b->channels;
}

static void count_error(struct comparison *c, const struct image *image, uint64_t sample,
                        double error)
{
    c->differ += error > c->tolerance;
    if (error >= c->largest) {
        const uint64_t pixel = sample / image->channels, row = pixel / image->width;
        const uint64_t y = image->row_order == ROWS_TOP_DOWN ? row : image->height - 1 - row;
        if (error > c->largest || y < c->y) {
            c->largest = error;
            c->x = pixel % image->width;
            c->y = y;
            c->channel = sample % image->channels + 1;
        }
    }
    if (isinf(error)) {
        c->finite--;
        return;
    }
    /* In units of the largest error so far, squares neither overflow nor vanish. */
    if (error > c->unit) {
        c->squares *= (c->unit / error) * (c->unit / error);
        c->unit = error;
    }
    c->squares += (error / c->unit) * (error / c->unit);
}

static bool read_difference(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct difference *d = (struct difference *)raster;
    const size_t channels = raster->image.channels, most = raster_block_pixels(d->b);
    double *errors = to, *b = raster_block(d->b);
    for (size_t done = 0, part; done < count; done += part, errors += part * channels) {
        part = at_most(count - done, most);
        if (!b || !d->a->read(d->a, first + done, part, errors) ||
            !d->b->read(d->b, first + done, part, b))
            return false;
        for (size_t i = 0; i < part * channels; i++) {
            const double a = errors[i], gap = fabs(a - b[i]);
            errors[i] = a == b[i] || (isnan(a) && isnan(b[i])) ? 0 : isnan(gap) ? INFINITY : gap;
            if (errors[i] > 0)
                count_error(d->comparison, &raster->image, (first + done) * channels + i,
                            errors[i]);
            else if (!isfinite(a))
                d->comparison->finite--;
        }
    }
    return true;
}

struct raster *raster_difference(struct raster *a, struct raster *b, enum row_order order,
                                 struct comparison *comparison)
{
    a = raster_as(a, F64, host_order(), order);
    b = raster_as(b, F64, host_order(), order);
    struct difference *d =
        a && b ? raster_new(a->pool, sizeof *d, &a->image, read_difference, false) : NULL;
    if (!d)
        return NULL;
    const uint64_t samples = image_pixels(&a->image) * a->image.channels;
    *comparison = (struct comparison){.tolerance = comparison->tolerance,
                                      .peak = image_white(&a->image),
                                      .samples = samples,
                                      .finite = samples};
    d->a = a;
    d->b = b;
    d->comparison = comparison;
    d->raster.image.whole = false;
    return &d->raster;
}

void comparison_describe(const struct comparison *comparison, struct fields *fields)
{
    const struct comparison *c = comparison;
    const double rmse = c->finite ? c->unit * sqrt(c->squares / (double)c->finite) : 0;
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
    fields_add_real(fields, "psnr", rmse > 0 ? 20 * (log10(c->peak) - log10(rmse)) : INFINITY,
                    false, "dB");
}
