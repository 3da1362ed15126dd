#include "raster/channels.h"

#include "image/description.h"
#include "raster/order.h"

#include <inttypes.h>

struct picking {
    struct raster raster;
    bool adjoin; /* the channels lie side by side in the input too, so they move as one */
    uint32_t indices[];
};

static bool apply_picking(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct picking *picking = (struct picking *)raster;
    const size_t sample = sample_traits[raster->image.type].size;
    const size_t out = image_pixel_size(&raster->image),
                 in = image_pixel_size(&raster->input->image);
    const size_t size = picking->adjoin ? out : sample;
    for (size_t i = 0; i < out / size; i++)
        copy_strided((uint8_t *)to + i * size, (ptrdiff_t)out,
                     (const uint8_t *)from + picking->indices[i] * sample, (ptrdiff_t)in, size,
                     count);
    return true;
}

/* With NULL for `indices`, it takes the first channels. */
static struct raster *pick(struct raster *input, const uint32_t *indices, uint32_t count)
{
    struct picking *picking =
        raster_pointwise(input, sizeof *picking + count * sizeof *indices, apply_picking);
    if (!picking)
        return NULL;
    picking->adjoin = true;
    for (uint32_t i = 0; i < count; i++) {
        picking->indices[i] = indices ? indices[i] : i;
        picking->adjoin &= picking->indices[i] == picking->indices[0] + i;
    }
    struct raster *raster = &picking->raster;
    raster->needs_copy = true;
    if (!image_pick_channels(&raster->image, picking->indices, count, raster->pool))
        return NULL;
    return image_check_row(&raster->image, raster_report(raster)) ? raster : NULL;
}

static bool channel_exists(const struct image *image, uint64_t number, struct report *report)
{
    return number <= image->channels ||
           FAIL(report, "-channel=%" PRIu64 ": the image has %" PRIu32 " channel%s", number,
                image->channels, plural(image->channels));
}

struct raster *raster_channels(struct raster *raster, const uint32_t *indices, uint32_t count)
{
    for (size_t i = 0; raster && i < count; i++)
        if (!channel_exists(&raster->image, indices[i] + 1, raster_report(raster)))
            return NULL;
    return raster && count == 1 && raster->image.channels == 1 ? raster
                                                               : pick(raster, indices, count);
}

struct raster *raster_channel(struct raster *raster, uint32_t number)
{
    return number ? raster_channels(raster, &(uint32_t){number - 1}, 1) : raster;
}

static struct raster *without_last(struct raster *raster)
{
    raster = pick(raster, NULL, raster->image.channels - 1);
    if (raster)
        raster->image.spare = false;
    return raster;
}

struct raster *raster_without_alpha(struct raster *raster)
{
    return raster && raster->image.alpha ? without_last(raster) : raster;
}

/* `advice` ends each message. */
static struct raster *picture(struct raster *raster, const char *target, const char *advice)
{
    if (raster && raster->image.spare) {
        const uint32_t last = raster->image.channels;
        report_note(raster_report(raster),
                    "dropped channel %" PRIu32
                    " (alpha, or other data), which %s cannot hold; -channel=%" PRIu32
                    " extracts it%s",
                    last, target, last, advice);
        raster = without_last(raster);
    }
    if (!raster || image_usual_tupltype(&raster->image))
        return raster;
    report_error(raster_report(raster),
                 "depth %" PRIu32
                 " is neither grey nor RGB, as %s needs; pick one with -channel=N%s",
                 raster->image.channels, target, advice);
    return NULL;
}

static struct raster *opaque_picture(struct raster *raster, const char *target, const char *advice)
{
    raster = picture(raster, target, advice);
    if (raster && raster->image.alpha)
        report_note(raster_report(raster),
                    "dropped the alpha channel, which %s cannot hold; -channel=%" PRIu32
                    " extracts it%s",
                    target, raster->image.channels, advice);
    return raster_without_alpha(raster);
}

struct raster *raster_picture(struct raster *raster, const char *target)
{
    return picture(raster, target, "");
}

struct raster *raster_opaque_picture(struct raster *raster, const char *target)
{
    return opaque_picture(raster, target, "");
}

struct raster *raster_for_pfm(struct raster *raster)
{
    return opaque_picture(raster, "PFM", "; -keep keeps all channels");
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
