#include "inspect/total.h"

#include "raster/channels.h"
#include "raster/convert.h"
#include "raster/spooled.h"

/* The inputs may all be regular files, for which little memory is promised. */
#define KEPT_IN_MEMORY (2 * MIB)

/* False only if the raster fails. The total's own failure is told at the end. */
static bool keep(struct spool **spool, struct pool *pool, struct raster *raster)
{
    if (!*spool && (*spool = spool_new(pool, KEPT_IN_MEMORY)))
        spool_cap(*spool, KEPT_IN_MEMORY);
    raster = raster_cast(raster, F64);
    if (raster && !pool->report->failed)
        raster_append(raster, *spool);
    return raster && !raster_report(raster)->failed;
}

bool total_keep(struct total *total, struct raster *raster)
{
    const struct image *image = &raster->image;
    total->images_kept++;
    total->colours_kept += image_pixels(image) * image_colours(image);
    if (image->alpha && !keep(&total->alphas, total->pool, raster_channel(raster, image->channels)))
        return false;
    return keep(&total->colours, total->pool, raster_without_alpha(raster));
}

static void merge_channel(struct measures *into, size_t to, const struct measures *part,
                          size_t from)
{
    const struct stats *old = &into->stats[to], *more = &part->stats[from];
    if (part->extremes && more->valid && (!old->valid || more->min < old->min))
        into->extremes[to].min = part->extremes[from].min;
    if (part->extremes && more->valid && (!old->valid || more->max > old->max))
        into->extremes[to].max = part->extremes[from].max;
    stats_merge(&into->stats[to], more);
}

void total_add(struct total *total, const struct measures *part)
{
    struct measures *sum = &total->measures;
    if (!total->images++) {
        *sum = *part;
        sum->stats = pool_object(total->pool, part->channels * sizeof *sum->stats, NULL);
        if (part->extremes)
            sum->extremes = pool_object(total->pool, part->channels * sizeof *sum->extremes, NULL);
    }
    if (total->pool->report->failed)
        return;
    sum->floats &= part->floats;
    sum->whole |= part->whole;
    if (sum->channels == part->channels && sum->colours == part->colours) {
        for (size_t i = 0; i < part->channels; i++)
            merge_channel(sum, i, part, i);
        return;
    }
    for (size_t i = 1; i < sum->colours; i++)
        merge_channel(sum, 0, sum, i);
    sum->channels = sum->colours = 1;
    struct stats stats = {0};
    struct extremes extremes = {0};
    struct measures colours = {.stats = &stats, .extremes = part->extremes ? &extremes : NULL};
    for (size_t i = 0; i < part->colours; i++)
        merge_channel(&colours, 0, part, i);
    merge_channel(sum, 0, &colours, 0);
}

/* As one column of pixels. */
static struct raster *raster_kept(const struct total *total, const struct spool *spool,
                                  size_t channels)
{
    const struct image image = {.width = 1,
                                .height = total->colours_kept / total->measures.colours,
                                .channels = (uint32_t)channels,
                                .type = F64};
    return raster_spooled(total->pool, &image, spool, 0);
}

bool total_find_percentiles(struct total *total, const struct buffer *percents)
{
    struct measures *sum = &total->measures;
    if (total->images_kept != total->images)
        return FAIL(total->pool->report, "no percentiles, since an image failed part of the way");
    if (!measure_percentiles(sum, raster_kept(total, total->colours, sum->colours), 0, percents))
        return false;
    return sum->channels == sum->colours ||
           measure_percentiles(sum, raster_kept(total, total->alphas, 1), sum->colours, percents);
}
