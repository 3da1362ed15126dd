#include "formats/raw/unpacked.h"

struct unpacked {
    struct raster raster;
    struct source *source;
    struct packed_rows rows;
    uint64_t start;
    struct buffer *bytes; /* those that were read last */
    uint64_t bytes_from;
};

/* GenICam and GigE cameras fill a row to a byte only if they pad it. */
static bool rows_run_on(const struct packed_rows *rows)
{
    return !rows->gap && (rows->packing == PACKING_LSB || rows->packing == PACKING_GIGE);
}

static uint64_t stride_of(const struct packed_rows *rows, const struct image *image)
{
    return size_add(packed_size(rows->packing, rows->bits, image->width), rows->gap);
}

uint64_t packed_frame_size(const struct packed_rows *rows, const struct image *image)
{
    return rows_run_on(rows) ? packed_size(rows->packing, rows->bits, image_pixels(image))
                             : size_mul(stride_of(rows, image), image->height);
}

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
    const struct packed_rows *rows = &unpacked->rows;
    const size_t lead = first % PACKING_PERIOD;
    const uint64_t from = origin + packed_size(rows->packing, rows->bits, first - lead);
    const size_t size = (size_t)packed_size(rows->packing, rows->bits, lead + count);
    const uint8_t *bytes = fetch(unpacked, from, size);
    if (bytes)
        unpack(to, bytes, rows->packing, rows->bits, lead, count);
    return bytes != NULL;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct unpacked *unpacked = (struct unpacked *)raster;
    const uint64_t row = unpacked->start + y * stride_of(&unpacked->rows, &raster->image);
    return read_run(unpacked, row, x, count, to);
}

static bool read_unpacked(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct unpacked *unpacked = (struct unpacked *)raster;
    const struct packed_rows *rows = &unpacked->rows;
    const uint32_t width = raster->image.width;
    if (rows_run_on(rows) || (!rows->gap && width % PACKING_PERIOD == 0))
        return read_run(unpacked, unpacked->start, first, count, to);
    /* Whole rows come in one read, unless they are mostly padding. */
    const uint64_t stride = stride_of(rows, &raster->image),
                   whole = first % width ? 0 : count / width;
    if (whole > 1 && rows->gap <= stride / 2 &&
        !fetch(unpacked, unpacked->start + first / width * stride,
               (size_t)(whole * stride - rows->gap)))
        return false;
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *raster_unpacked(struct pool *pool, const struct image *image, struct source *source,
                               const struct packed_rows *rows)
{
    struct unpacked *unpacked =
        raster_new(pool, sizeof *unpacked, image, read_unpacked, source->seekable);
    if (!unpacked)
        return NULL;
    unpacked->source = source;
    unpacked->rows = *rows;
    unpacked->start = source_tell(source);
    unpacked->bytes = buffer_new(pool);
    return unpacked->bytes ? &unpacked->raster : NULL;
}
