#include "inspect/measure.h"

#include "raster/order.h"

#include <inttypes.h>

static struct measures start(const struct image *image)
{
    return (struct measures){
        .channels = image->channels, .colours = image_colours(image), .floats = image->type == F32};
}

struct stats measures_of_colours(const struct measures *measures)
{
    struct stats all = {0};
    for (size_t i = 0; i < measures->colours; i++)
        stats_merge(&all, &measures->stats[i]);
    return all;
}

bool measure_stats(struct measures *measures, struct raster *raster, bool with_histogram)
{
    if (with_histogram)
        raster = raster_rewindable(raster);
    if (!raster)
        return false;
    *measures = start(&raster->image);
    measures->stats = stats_of(raster);
    if (!measures->stats || !with_histogram)
        return measures->stats != NULL;
    const struct stats all = measures_of_colours(measures);
    measures->histogram = pool_object(raster->pool, HISTOGRAM_BINS * sizeof(uint64_t), NULL);
    return measures->histogram &&
           histogram_of(raster, all.min, all.max, measures->histogram, HISTOGRAM_BINS);
}

/* Each call must ask for a later pixel than the one before. */
static const void *pixel_at(struct cursor *cursor, uint64_t index)
{
    if (cursor->raster->random && index >= cursor->first + cursor->count)
        *cursor = (struct cursor){.raster = cursor->raster, .first = index};
    while (index >= cursor->first + cursor->count)
        if (!cursor_next(cursor))
            return NULL;
    return (const uint8_t *)cursor->data +
           (index - cursor->first) * image_pixel_size(&cursor->raster->image);
}

bool measure_pixel(struct measures *measures, struct raster *raster, uint64_t planes, uint64_t x,
                   uint64_t y)
{
    struct buffer *values = raster ? buffer_new(raster->pool) : NULL;
    if (!values)
        return false;
    const struct image *image = &raster->image;
    const uint64_t height = image->height / planes;
    if (x >= image->width || y >= height)
        return FAIL(raster_report(raster),
                    "-at=%" PRIu64 ",%" PRIu64 " is outside the image, which is %" PRIu32
                    "x%" PRIu64 "; pixels count from 0",
                    x, y, image->width, height);
    *measures = start(image);
    const uint64_t row = image->row_order == ROWS_TOP_DOWN ? y : height - 1 - y;
    for (struct cursor c = {.raster = raster}; measures->planes < planes; measures->planes++) {
        const void *pixel = pixel_at(&c, (measures->planes * height + row) * image->width + x);
        double *to = pixel ? buffer_extend(values, image->channels * sizeof *to) : NULL;
        if (!to)
            return false;
        samples_to_double(to, pixel, image->type, image->channels);
    }
    measures->pixel = (void *)values->data;
    return true;
}

bool measures_add(struct measures *total, const struct measures *part, struct pool *pool)
{
    if (!total->stats) {
        *total = *part;
        total->stats = pool_object(pool, part->channels * sizeof *total->stats, NULL);
        if (!total->stats)
            return false;
    }
    total->floats &= part->floats;
    if (total->channels == part->channels && total->colours == part->colours) {
        for (size_t i = 0; i < part->channels; i++)
            stats_merge(&total->stats[i], &part->stats[i]);
    } else {
        const struct stats more = measures_of_colours(part);
        total->stats[0] = measures_of_colours(total);
        total->channels = total->colours = 1;
        stats_merge(&total->stats[0], &more);
    }
    return true;
}
