#include "inspect/measure.h"

#include "compute/cut.h"
#include "mapping/rank.h"
#include "raster/order.h"

#include <inttypes.h>
#include <math.h>

static struct measures start(const struct image *image)
{
    return (struct measures){.channels = image->channels,
                             .colours = image_colours(image),
                             .floats = image->type == F32,
                             .whole = image->whole};
}

struct stats measures_of_colours(const struct measures *measures)
{
    struct stats all = {0};
    for (size_t i = 0; i < measures->colours; i++)
        stats_merge(&all, &measures->stats[i]);
    return all;
}

/* The value is at least as extreme as the place's. */
static void consider(struct spot *place, double value, const struct image *image, uint64_t planes,
                     uint64_t pixel)
{
    const uint64_t height = image->height / planes, row = pixel / image->width % height;
    const uint64_t x = pixel % image->width;
    const uint64_t y = row_from_top(image->row_order, height, row);
    if (value != place->value || y < place->y || (y == place->y && x < place->x))
        *place = (struct spot){value, x, y};
}

/* The stats already include this block, so only a sample that equals an extreme matters. */
static void find_places(const struct measures *measures, const struct cursor *block,
                        uint64_t planes)
{
    const struct image *image = &block->raster->image;
    for (size_t channel = 0; channel < image->channels; channel++) {
        const struct stats stats = measures->stats[channel];
        struct extremes *extremes = &measures->extremes[channel];
        for (size_t i = 0; stats.valid && i < block->count; i++) {
            const double value = real_at(block->data, image->type, i * image->channels + channel);
            if (value == stats.min)
                consider(&extremes->min, value, image, planes, block->first + i);
            if (value == stats.max)
                consider(&extremes->max, value, image, planes, block->first + i);
        }
    }
}

static bool measure_histogram(struct measures *measures, struct raster *raster)
{
    const struct stats all = measures_of_colours(measures);
    measures->histogram = pool_object(raster->pool, HISTOGRAM_BINS * sizeof(uint64_t), NULL);
    return measures->histogram &&
           histogram_of(raster, all.min, all.max, measures->histogram, HISTOGRAM_BINS);
}

bool measure_stats(struct measures *measures, struct raster *raster, uint64_t planes,
                   const struct wants *wants)
{
    if (!raster)
        return false;
    const struct report *report = raster_report(raster);
    const size_t channels = raster->image.channels;
    *measures = start(&raster->image);
    measures->stats = pool_object(raster->pool, channels * sizeof *measures->stats, NULL);
    if (wants->places)
        measures->extremes = pool_bytes(raster->pool, channels * sizeof *measures->extremes);
    for (size_t i = 0; measures->extremes && i < channels; i++)
        measures->extremes[i] = (struct extremes){.min.value = NAN, .max.value = NAN};
    for (struct cursor c = {.raster = raster}; !report->failed && cursor_next(&c);) {
        stats_add(measures->stats, &raster->image, c.data, c.count);
        if (measures->extremes)
            find_places(measures, &c, planes);
    }
    return !report->failed && (!wants->histogram || measure_histogram(measures, raster));
}

/* A percentile's place among the sorted samples, which may lie between two of them. */
static double position_of(double percent, uint64_t valid)
{
    return (double)(valid - 1) * (percent / 100);
}

/* Each percentile takes two ranks: the one at or below its position, and the one at or above. */
static uint64_t rank_beside(const void *percents, size_t which, uint64_t valid)
{
    const double position = position_of(((const double *)percents)[which / 2], valid);
    return (uint64_t)(which % 2 ? ceil(position) : floor(position));
}

/* From the nearer end, as numpy does, and in halves if the gap is too wide for a double. */
static double interpolate(double below, double above, double t)
{
    const double scale = isinf(above - below) ? 2 : 1, gap = above / scale - below / scale;
    return t < 0.5 ? below + gap * t * scale : above - gap * (1 - t) * scale;
}

bool measure_percentiles(struct measures *measures, struct raster *raster, size_t first,
                         const struct buffer *percents)
{
    if (!raster)
        return false;
    const double *percent = (const void *)percents->data;
    const size_t count = percents->size / sizeof *percent, channels = raster->image.channels;
    const struct ranking ranking = {channels, 2 * count, rank_beside, percent, NAN};
    const uint64_t size = (uint64_t)measures->channels * count * sizeof *measures->percentiles;
    if (!measures->percentiles)
        measures->percentiles = pool_bytes(raster->pool, size);
    measures->percent_count = count;
    const double *pair = measures->percentiles ? ranks_find(raster, &ranking) : NULL;
    for (size_t i = 0; pair && i < channels * count; i++, pair += 2) {
        const uint64_t valid = measures->stats[first + i / count].valid;
        const double position = position_of(percent[i % count], valid);
        const double value = interpolate(pair[0], pair[1], position - floor(position));
        measures->percentiles[first * count + i] =
            (struct percentile){percent[i % count], value, pair[0] == pair[1]};
    }
    return pair != NULL;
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
    const struct box box = box_at(x, y, 1, 1);
    for (struct cursor c = {.raster = raster_cut(raster, &box, planes)}; cursor_next(&c);) {
        double *to = buffer_extend(values, c.count * image->channels * sizeof *to);
        if (!to)
            return false;
        samples_to_double(to, c.data, image->type, c.count * image->channels);
    }
    measures->pixel = (void *)values->data;
    measures->planes = values->size / sizeof(double) / image->channels;
    return !raster_report(raster)->failed;
}
