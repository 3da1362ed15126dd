#include "formats/raw/frame.h"

struct unpacked {
    struct raster raster;
    struct source *source;
    const struct raw_options *raw;
    uint64_t start, stride;
    struct buffer *bytes; /* those that were read last */
    uint64_t bytes_from;
};

/* A run may start in bytes that the last one ended in, which a stream cannot give again. */
static const uint8_t *fetch(struct unpacked *unpacked, uint64_t from, size_t size)
{
    struct buffer *bytes = unpacked->bytes;
    const uint64_t passed = from - unpacked->bytes_from;
    const size_t kept = passed < bytes->size ? bytes->size - (size_t)passed : 0;
    if (kept >= size)
        return bytes->data + passed;
    if (kept)
        memmove(bytes->data, bytes->data + passed, kept);
    bytes->size = kept;
    unpacked->bytes_from = from;
    void *rest = buffer_extend(bytes, size - kept);
    return rest && source_read_at(unpacked->source, from + kept, rest, size - kept) ? bytes->data
                                                                                    : NULL;
}

/* Samples are counted from the byte at `origin`. */
static bool read_run(struct unpacked *unpacked, uint64_t origin, uint64_t first, size_t count,
                     void *to)
{
    const struct raw_options *raw = unpacked->raw;
    const size_t lead = first % PACKING_PERIOD;
    const uint64_t from = origin + packed_size(raw->packing, raw->bits, first - lead);
    const size_t size = (size_t)packed_size(raw->packing, raw->bits, lead + count);
    const uint8_t *bytes = fetch(unpacked, from, size);
    if (bytes)
        unpack(to, bytes, raw->packing, raw->bits, lead, count);
    return bytes != NULL;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct unpacked *unpacked = (struct unpacked *)raster;
    return read_run(unpacked, unpacked->start + y * unpacked->stride, x, count, to);
}

static bool read_unpacked(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct unpacked *unpacked = (struct unpacked *)raster;
    const struct raw_options *raw = unpacked->raw;
    const uint32_t width = raster->image.width;
    if (rows_run_on(raw) || (!raw->rowskip && width % PACKING_PERIOD == 0))
        return read_run(unpacked, unpacked->start, first, count, to);
    /* Whole rows come in one read, unless they are mostly padding. */
    const uint64_t stride = unpacked->stride, rows = first % width ? 0 : count / width;
    const uint64_t from = unpacked->start + first / width * stride;
    const bool together = rows > 1 && raw->rowskip <= stride / 2;
    if (together && !fetch(unpacked, from, (size_t)(rows * stride - raw->rowskip)))
        return false;
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *raster_unpacked(struct pool *pool, const struct image *image, struct source *source,
                               const struct raw_options *raw)
{
    struct unpacked *unpacked =
        raster_new(pool, sizeof *unpacked, image, read_unpacked, source->seekable);
    if (!unpacked)
        return NULL;
    unpacked->source = source;
    unpacked->raw = raw;
    unpacked->stride = row_stride(raw);
    unpacked->start = source_tell(source);
    unpacked->bytes = buffer_new(pool);
    return unpacked->bytes ? &unpacked->raster : NULL;
}
