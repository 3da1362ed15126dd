#include "raster/channels.h"

#include "raster/order.h"

#include <inttypes.h>

struct selection {
    struct raster raster;
    size_t offset;
};

static bool apply_selection(struct raster *raster, void *to, const void *from, size_t count)
{
    const size_t size = image_pixel_size(&raster->image);
    copy_strided(to, (ptrdiff_t)size, (const uint8_t *)from + ((struct selection *)raster)->offset,
                 (ptrdiff_t)image_pixel_size(&raster->input->image), size, count);
    return true;
}

static struct raster *select_channels(struct raster *input, uint32_t first, uint32_t count)
{
    struct selection *selection = raster_pointwise(input, sizeof *selection, apply_selection);
    if (!selection)
        return NULL;
    struct image *image = &selection->raster.image;
    selection->offset = first * sample_traits[image->type].size;
    image->channels = count;
    image->alpha = image->spare = false;
    image->tupltype = image_usual_tupltype(image);
    return &selection->raster;
}

struct raster *raster_channel(struct raster *raster, uint32_t number)
{
    if (!raster || !number)
        return raster;
    const uint32_t channels = raster->image.channels;
    if (number <= channels)
        return channels == 1 ? raster : select_channels(raster, number - 1, 1);
    report_error(raster_report(raster), "-channel=%" PRIu32 ": the image has %" PRIu32 " channel%s",
                 number, channels, plural(channels));
    return NULL;
}

struct raster *raster_without_alpha(struct raster *raster)
{
    return raster && raster->image.alpha ? select_channels(raster, 0, raster->image.channels - 1)
                                         : raster;
}

struct raster *raster_picture(struct raster *raster, const char *target)
{
    if (raster && raster->image.spare) {
        const uint32_t last = raster->image.channels;
        report_note(raster_report(raster),
                    "dropped channel %" PRIu32
                    " (alpha, or other data), which %s cannot hold; -channel=%" PRIu32
                    " extracts it",
                    last, target, last);
        raster = select_channels(raster, 0, last - 1);
    }
    if (!raster || image_usual_tupltype(&raster->image))
        return raster;
    report_error(raster_report(raster),
                 "depth %" PRIu32 " is neither grey nor RGB, as %s needs; pick one with -channel=N",
                 raster->image.channels, target);
    return NULL;
}

struct raster *raster_opaque_picture(struct raster *raster, const char *target)
{
    raster = raster_picture(raster, target);
    if (raster && raster->image.alpha)
        report_note(raster_report(raster),
                    "dropped the alpha channel, which %s cannot hold; -channel=%" PRIu32
                    " extracts it",
                    target, raster->image.channels);
    return raster_without_alpha(raster);
}

struct interleaved {
    struct raster raster;
    struct raster *planes[];
};

/* The commonest case, deep colour, is worth a block for each plane. */
static bool read_three_planes(struct raster *const *planes, uint64_t first, size_t count, void *to)
{
    const uint8_t *rows[3];
    for (size_t i = 0; i < 3; i++) {
        void *block = raster_block(planes[i]);
        if (!block || !planes[i]->read(planes[i], first, count, block))
            return false;
        rows[i] = block;
    }
    copy_interleaved(to, rows, image_pixel_size(&planes[0]->image), count);
    return true;
}

static bool read_any_planes(struct raster *const *planes, size_t channels, uint64_t first,
                            size_t count, uint8_t *to)
{
    const size_t size = image_pixel_size(&planes[0]->image);
    void *block = raster_block(planes[0]);
    for (size_t i = 0; i < channels; i++) {
        if (!block || !planes[i]->read(planes[i], first, count, block))
            return false;
        copy_strided(to + i * size, (ptrdiff_t)(channels * size), block, (ptrdiff_t)size, size,
                     count);
    }
    return true;
}

static bool read_interleaved(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct raster *const *planes = ((struct interleaved *)raster)->planes;
    const size_t channels = raster->image.channels, pixel = image_pixel_size(&raster->image);
    const size_t most = raster_block_pixels(planes[0]);
    for (size_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, most);
        uint8_t *out = (uint8_t *)to + done * pixel;
        if (!(channels == 3 && (pixel == 6 || pixel == 12)
                  ? read_three_planes(planes, first + done, part, out)
                  : read_any_planes(planes, channels, first + done, part, out)))
            return false;
    }
    return true;
}

struct raster *raster_interleave(struct raster *const *planes, uint32_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!planes[i])
            return NULL;
    if (count == 1)
        return planes[0];
    const size_t size = sizeof(struct interleaved) + count * sizeof(struct raster *);
    struct interleaved *all =
        raster_new(planes[0]->pool, size, &planes[0]->image, read_interleaved, true);
    if (!all)
        return NULL;
    all->raster.image.channels = count;
    memcpy(all->planes, planes, count * sizeof(struct raster *));
    return &all->raster;
}

/* In one pass, into a stretch of a file that starts at `start`. */
static bool scatter_planes(struct raster *raster, struct sink *sink, uint64_t start)
{
    const struct image *image = &raster->image;
    const size_t size = sample_traits[image->type].size;
    void *plane = pool_bytes(raster->pool, raster_block_pixels(raster) * size);
    for (struct cursor c = {.raster = raster}; plane && !sink->error && cursor_next(&c);) {
        for (size_t i = 0; i < image->channels; i++) {
            copy_strided(plane, (ptrdiff_t)size, (const uint8_t *)c.data + i * size,
                         (ptrdiff_t)image_pixel_size(image), size, c.count);
            sink_write_at(sink, start + (i * image_pixels(image) + c.first) * size, plane,
                          c.count * size);
        }
    }
    return !sink->error && !raster_report(raster)->failed;
}

bool raster_write_planes(struct raster *raster, struct sink *sink)
{
    const struct image *image = &raster->image;
    uint64_t start;
    if (image->channels == 1)
        return raster_write(raster, sink);
    if (raster_spans_blocks(raster) && sink_reserve(sink, image_size(image), &start))
        return scatter_planes(raster, sink, start);
    raster = raster_rewindable(raster);
    for (uint32_t number = 1; number <= image->channels; number++)
        if (!raster_write(raster_channel(raster, number), sink))
            return false;
    return true;
}
