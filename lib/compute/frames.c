#include "compute/frames.h"

#include "raster/order.h"
#include "raster/spooled.h"

#define SPOOL_FOR_FILES (2 * MIB)

/* Frames that lie end to end as one raster. */
struct layer {
    struct raster *raster;
    uint64_t frames, frame_pixels;
    bool flipped; /* which has put the last frame first */
};

static size_t layer_count(const struct frames *frames)
{
    return frames->layers->size / sizeof(struct layer);
}

static struct layer *layer_at(const struct frames *frames, size_t index)
{
    return (struct layer *)frames->layers->data + index;
}

struct spool *frames_new_spool(const struct frames *frames, struct pool *pool)
{
    struct spool *spool = spool_new(pool, MIB);
    if (spool && !frames->from_stream)
        spool_cap(spool, SPOOL_FOR_FILES);
    return spool;
}

static void record_kind(struct frames *frames, const struct image *image)
{
    frames->has_doubles |= image->type == F64;
    frames->has_wide_integers |= image->type == F64 && image->whole;
    frames->has_fractions |= !image->whole;
}

bool frames_lend(struct frames *frames, struct raster *frame)
{
    const struct image *image = &frame->image;
    const struct layer layer = {frame, 1, image_pixels(image), false};
    if (!frames->layers)
        frames->layers = buffer_new(&frames->pool);
    frames->count++;
    record_kind(frames, image);
    frames->ends_with_copy = false;
    return frames->layers && buffer_append(frames->layers, &layer, sizeof layer);
}

/* Copies that are alike share a layer, so that a long stream takes no memory for each frame. */
static bool lengthen_layer(struct frames *frames, const struct image *frame)
{
    struct layer *last = layer_at(frames, layer_count(frames) - 1);
    struct image *image = &last->raster->image;
    if (image->type != frame->type || image->row_order != frame->row_order)
        return false;
    image->height += frame->height;
    record_kind(frames, frame);
    last->frames++;
    frames->count++;
    return true;
}

bool frames_copy(struct frames *frames, struct raster *frame, bool from_stream)
{
    frames->from_stream |= from_stream;
    if (!frames->copies)
        frames->copies = frames_new_spool(frames, &frames->pool);
    if (!frames->copies || !raster_append(frame, frames->copies))
        return false;
    const uint64_t start = frames->copied_bytes;
    frames->copied_bytes += image_size(&frame->image);
    if (frames->ends_with_copy && lengthen_layer(frames, &frame->image))
        return true;
    struct raster *copy = raster_spooled(&frames->pool, &frame->image, frames->copies, start);
    frames->ends_with_copy = copy && frames_lend(frames, copy);
    return frames->ends_with_copy;
}

bool frames_seal(struct frames *frames, enum row_order order)
{
    for (size_t i = 0; i < layer_count(frames); i++) {
        struct layer *layer = layer_at(frames, i);
        layer->flipped = layer->raster->image.row_order != order;
        layer->raster = raster_orient(layer->raster, order);
        if (!layer->raster)
            return false;
    }
    frames->floats = buffer_new(&frames->pool);
    return frames->floats != NULL;
}

static const struct layer *find_layer(struct frames *frames, uint64_t frame)
{
    if (frame < frames->before)
        frames->before = frames->layer = 0;
    while (frame - frames->before >= layer_at(frames, frames->layer)->frames)
        frames->before += layer_at(frames, frames->layer++)->frames;
    return layer_at(frames, frames->layer);
}

bool frames_read(struct frames *frames, uint64_t frame, uint64_t first, size_t count,
                 enum sample_type type, void *to)
{
    const struct layer *layer = find_layer(frames, frame);
    struct raster *raster = layer->raster;
    const uint64_t within = frame - frames->before;
    const uint64_t place = layer->flipped ? layer->frames - 1 - within : within;
    const uint64_t start = place * layer->frame_pixels + first;
    if (raster->image.type == type)
        return raster->read(raster, start, count, to);
    float *floats = buffer_reuse(frames->floats, count * image_pixel_size(&raster->image));
    if (!floats || !raster->read(raster, start, count, floats))
        return false;
    samples_to_double(to, floats, F32, count * raster->image.channels);
    return true;
}

void frames_clear(struct frames *frames)
{
    pool_clear(&frames->pool);
    *frames = (struct frames){.pool = frames->pool,
                              .has_doubles = frames->has_doubles,
                              .has_wide_integers = frames->has_wide_integers,
                              .has_fractions = frames->has_fractions,
                              .from_stream = frames->from_stream};
}
