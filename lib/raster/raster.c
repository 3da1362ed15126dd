#include "raster/raster.h"

/* Large enough to make light of a system call, small enough to stay in the level 2 cache. */
#define BLOCK_SIZE (128 * KIB)

void *raster_new(struct pool *pool, size_t size, const struct image *image, raster_read_fn *read,
                 bool random)
{
    struct raster *raster = pool_object(pool, size, NULL);
    if (raster)
        *raster = (struct raster){.image = *image, .pool = pool, .read = read, .random = random};
    return raster;
}

size_t raster_block_pixels(const struct raster *raster)
{
    const struct image *image = &raster->image;
    const size_t fit = (size_t)divide_up(BLOCK_SIZE, image_pixel_size(image));
    return at_most(image_pixels(image), fit < image->width ? fit : fit - fit % image->width);
}

void *raster_block(struct raster *raster)
{
    if (!raster->block)
        raster->block = pool_bytes(raster->pool,
                                   raster_block_pixels(raster) * image_pixel_size(&raster->image));
    return raster->block;
}

static bool read_pointwise(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct raster *input = raster->input;
    const size_t size = image_pixel_size(&raster->image), most = raster_block_pixels(input);
    const bool in_place = !raster->needs_copy && size == image_pixel_size(&input->image) &&
                          raster->image.channels == input->image.channels;
    for (size_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, most);
        void *out = (uint8_t *)to + done * size, *in = in_place ? out : raster_block(input);
        if (!in || !input->read(input, first + done, part, in) ||
            !raster->apply(raster, out, in, part))
            return false;
    }
    raster->converted += count;
    if (raster->done && raster->converted == image_pixels(&raster->image))
        raster->done(raster);
    return true;
}

void *raster_pointwise(struct raster *input, size_t size, raster_apply_fn *apply)
{
    struct raster *raster =
        input ? raster_new(input->pool, size, &input->image, read_pointwise, input->random) : NULL;
    if (raster) {
        raster->input = input;
        raster->apply = apply;
    }
    return raster;
}

bool raster_read_pieces(struct raster *raster, uint64_t first, size_t count, void *to,
                        raster_piece_fn *piece)
{
    const uint32_t width = raster->image.width;
    uint64_t y = first / width;
    uint32_t x = (uint32_t)(first % width);
    for (size_t done = 0, part; done < count; done += part, x = 0, y++) {
        part = at_most(count - done, width - x);
        if (!piece(raster, y, x, part, (uint8_t *)to + done * image_pixel_size(&raster->image)))
            return false;
    }
    return true;
}

bool raster_read_banded(struct raster *raster, uint64_t first, size_t count, void *to,
                        raster_piece_fn *piece)
{
    const struct image *image = &raster->image;
    const bool jumps_to_end = first != raster->last_end && first + count == image_pixels(image);
    const bool backwards = first < raster->last_first || jumps_to_end;
    raster->last_first = first;
    raster->last_end = first + count;
    while (backwards && count) {
        const size_t part = at_most((first + count - 1) % image->width + 1, count);
        count -= part;
        uint8_t *out = (uint8_t *)to + count * image_pixel_size(image);
        if (!raster_read_pieces(raster, first + count, part, out, piece))
            return false;
    }
    return raster_read_pieces(raster, first, count, to, piece);
}

bool cursor_next(struct cursor *cursor)
{
    struct raster *raster = cursor->raster;
    cursor->first += cursor->count;
    if (!raster || cursor->first == image_pixels(&raster->image))
        return false;
    cursor->count =
        at_most(image_pixels(&raster->image) - cursor->first, raster_block_pixels(raster));
    void *block = raster_block(raster);
    cursor->data = block;
    return block && raster->read(raster, cursor->first, cursor->count, block);
}

bool raster_drain(struct raster *raster)
{
    for (struct cursor c = {.raster = raster}; cursor_next(&c);)
        continue;
    return raster && !raster_report(raster)->failed;
}

bool raster_write(struct raster *raster, struct sink *sink)
{
    if (!raster)
        return false;
    const size_t size = image_pixel_size(&raster->image);
    const bool sends = raster->send && sink->is_file && raster_spans_blocks(raster);
    const uint64_t sent = sends ? raster->send(raster, false, sink) : 0;
    size_t skipped = (size_t)(sent % size);
    for (struct cursor c = {raster, .first = sent / size}; !sink->error && cursor_next(&c);
         skipped = 0)
        sink_write(sink, (const uint8_t *)c.data + skipped, c.count * size - skipped);
    return !sink->error && !raster_report(raster)->failed;
}
