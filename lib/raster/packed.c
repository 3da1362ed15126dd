#include "raster/packed.h"

#include "raster/channels.h"

struct packed {
    struct raster raster;
    struct source *source;
    uint64_t start, stride;
};

static bool read_contiguous(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct packed *packed = (struct packed *)raster;
    const size_t size = image_pixel_size(&raster->image);
    return source_read_at(packed->source, packed->start + first * size, to, count * size);
}

static uint64_t send_contiguous(struct raster *raster, bool backwards, struct sink *sink)
{
    const struct packed *packed = (struct packed *)raster;
    const uint64_t size = image_size(&raster->image), row = packed->stride;
    const struct stretches whole = {packed->start, size, 1, 0};
    const struct stretches rows = {packed->start + size - row, row, raster->image.height,
                                   -(int64_t)row};
    return source_send(packed->source, backwards ? rows : whole, sink);
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct packed *packed = (struct packed *)raster;
    const size_t size = image_pixel_size(&raster->image);
    return source_read_at(packed->source, packed->start + y * packed->stride + x * size, to,
                          count * size);
}

static bool read_with_gaps(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *raster_packed(struct pool *pool, const struct image *image, struct source *source,
                             uint64_t gap)
{
    struct packed *packed = raster_new(pool, sizeof *packed, image,
                                       gap ? read_with_gaps : read_contiguous, source->seekable);
    if (!packed)
        return NULL;
    packed->raster.send = source->seekable && !gap ? send_contiguous : NULL;
    packed->source = source;
    packed->start = source_tell(source);
    packed->stride = image->width * image_pixel_size(image) + gap;
    return &packed->raster;
}

struct raster *raster_planar(struct pool *pool, const struct image *image, struct source *source,
                             uint64_t gap)
{
    struct image plane = *image;
    plane.channels = 1;
    const uint64_t start = source_tell(source);
    const uint64_t size = image_size(&plane) + gap * image->height;
    struct raster **planes = pool_bytes(pool, image->channels * sizeof(struct raster *));
    if (!planes || !source_hold(source, size * image->channels))
        return NULL;
    for (size_t i = 0; i < image->channels; i++) {
        source_seek(source, start + i * size);
        planes[i] = raster_packed(pool, &plane, source, gap);
    }
    return raster_interleave(planes, image->channels);
}
