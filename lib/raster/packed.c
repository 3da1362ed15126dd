#include "raster/packed.h"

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

static bool send_contiguous(struct raster *raster, uint64_t first, uint64_t count,
                            struct sink *sink)
{
    const struct packed *packed = (struct packed *)raster;
    const size_t size = image_pixel_size(&raster->image);
    return source_send(packed->source, packed->start + first * size, count * size, sink);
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

/* Each column takes a read of its own, so rows are fetched in bands as tall as memory allows. */
#define BAND_SIZE (4 * MIB)

struct columns {
    struct raster raster;
    struct source *source;
    uint64_t start, band_index;
    size_t band_rows;
    uint8_t *band; /* by columns, as in the source */
};

static bool read_across(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct columns *columns = (struct columns *)raster;
    const struct image *image = &raster->image;
    const size_t size = image_pixel_size(image), rows = columns->band_rows;
    if (y / rows != columns->band_index) {
        columns->band_index = y / rows;
        const uint64_t top = y - y % rows;
        for (size_t column = 0; column < image->width; column++)
            if (!source_read_at(columns->source,
                                columns->start + (column * image->height + top) * size,
                                columns->band + column * rows * size,
                                at_most(image->height - top, rows) * size))
                return false;
    }
    copy_strided(to, (ptrdiff_t)size, columns->band + (x * rows + y % rows) * size,
                 (ptrdiff_t)(rows * size), size, count);
    return true;
}

static bool read_columns(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_across);
}

struct raster *raster_columns(struct pool *pool, const struct image *image, struct source *source)
{
    const size_t row = image->width * image_pixel_size(image);
    struct columns *columns = raster_new(pool, sizeof *columns, image, read_columns, true);
    if (!columns || !source_hold(source, image_size(image)))
        return NULL;
    columns->source = source;
    columns->start = source_tell(source);
    columns->band_index = UINT64_MAX;
    columns->band_rows = at_most(image->height, (size_t)divide_up(BAND_SIZE, row));
    columns->band = pool_bytes(pool, columns->band_rows * row);
    return columns->band ? &columns->raster : NULL;
}
