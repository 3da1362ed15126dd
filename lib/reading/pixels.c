/* The part of a reader that gives the pixels of its current image. */
#include "raster/channels.h"
#include "raster/convert.h"
#include "reading/reader.h"

uint32_t reader_channel(const struct reader *reader)
{
    return (uint32_t)selection_only(settings_selection(reader->settings, &channel_options));
}

/* A range with no end stops at the last channel, or at once if it starts past that. */
bool reader_pick_channels(struct reader *reader, uint32_t available)
{
    const struct selection *picked = settings_selection(reader->settings, &channel_options);
    if (!picked->count)
        return true;
    struct buffer *indices = buffer_new(&reader->image_pool);
    for (size_t i = 0; indices && i < picked->count; i++) {
        const struct number_range *range = &picked->ranges[i];
        const uint64_t last = range->last == SELECTION_ENDLESS ? available : range->last;
        uint64_t number = range->first;
        do {
            buffer_append(indices, &(uint32_t){(uint32_t)number - 1}, sizeof(uint32_t));
            number += range->step;
        } while (number <= last);
    }
    struct report *report = &reader->report;
    if (indices && indices->size / sizeof(uint32_t) > IMAGE_CHANNELS_MAX)
        report_error(report, "-channel picks more than %d channels", IMAGE_CHANNELS_MAX);
    if (!indices || report->failed)
        return false;
    reader->entry.picked = (const uint32_t *)indices->data;
    reader->entry.picked_count = (uint32_t)(indices->size / sizeof(uint32_t));
    return true;
}

/* For a raster that the format has opened with just the picked channels. */
static struct raster *describe_picked(struct raster *raster, const struct entry *entry)
{
    struct image whole = entry->image;
    if (!image_pick_channels(&whole, entry->picked, entry->picked_count, raster->pool))
        return NULL;
    raster->image.description = whole.description;
    raster->image.unit = whole.unit;
    return raster;
}

struct raster *reader_raster(struct reader *reader)
{
    const struct entry *entry = &reader->entry;
    struct raster *raster = entry->open ? entry->open(reader) : reader_packed(reader);
    if (!raster)
        return NULL;
    raster->image.number = reader->number;
    raster->image.description = entry->image.description;
    raster->image.unit = entry->image.unit;
    raster->image.opaque = entry->image.opaque;
    const bool is_picked = entry->picked || (entry->opens_channel && reader_channel(reader));
    if (!entry->picked && !reader_pick_channels(reader, raster->image.channels))
        return NULL;
    if (is_picked)
        raster = describe_picked(raster, entry);
    else if (entry->picked)
        raster = raster_channels(raster, entry->picked, entry->picked_count);
    const bool has_marks = raster && raster->image.holes == HOLES_MARKED;
    return has_marks && !reader_keeps(reader) ? raster_real(raster, NULL) : raster;
}

struct raster *reader_values(struct reader *reader)
{
    return raster_real(reader_raster(reader), settings_nodata(reader->settings));
}

struct raster *reader_samples(struct reader *reader)
{
    if (!reader_keeps(reader))
        return reader_values(reader);
    struct raster *stored = raster_byte_order(reader_raster(reader), host_order());
    return raster_marked(stored, settings_nodata(reader->settings));
}
