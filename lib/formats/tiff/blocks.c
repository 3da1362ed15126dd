/* The stored samples of a page, as a raster. */
#include "codecs/predictor.h"
#include "codecs/unpack.h"
#include "formats/tiff/page.h"
#include "raster/channels.h"
#include "raster/kernels.h"
#include "raster/packed.h"
#include "raster/tiles.h"

#include <inttypes.h>

/* A block is decoded in pieces of about this size, which stay in the cache for all their steps. */
#define PIECE (64 * KIB)

/* It works on one block at a time, so all planes share it. */
struct decoder {
    const struct tiff_page *page;
    size_t skipped, pixel_size; /* the bytes of a stored pixel before those we want, and those */
    struct buffer *rows, *spare;
    struct block_reader block;
    uint64_t rows_left; /* of the block, with a tile's padding */
};

struct plane {
    struct decoder *decoder;
    uint64_t first_block;
};

static bool start_block(struct decoder *d, struct tiff_block block)
{
    struct source *stored = d->block.stored;
    block_start(&d->block, d->page->file->origin + block.at, block.size);
    d->rows_left = block.rows;
    const bool is_old_lzw = d->block.codec == CODEC_LZW && source_peek(stored, 0) == 0 &&
                            source_peek(stored, 1) % 2 == 1;
    return !is_old_lzw ||
           FAIL(&d->block.fault, "old LZW compression is not supported; " EITHER_REMEDY);
}

static bool pull_rows(struct decoder *d, size_t count)
{
    d->rows_left -= count;
    return block_read(&d->block, d->rows, count * (size_t)d->page->row_size) ||
           FAIL(&d->block.fault, "its %s data ends before its pixels do",
                d->page->compression.name);
}

static size_t rows_in_piece(const struct decoder *d, uint64_t wanted)
{
    return at_most(wanted, d->page->row_size < PIECE ? PIECE / (size_t)d->page->row_size : 1);
}

/* Reads a tile's padding, and on to the checksum unless far more data follows. */
static bool finish_block(struct decoder *d)
{
    while (d->rows_left && d->block.codec != CODEC_NONE)
        if (!pull_rows(d, rows_in_piece(d, d->rows_left)))
            return false;
    if (d->block.codec == CODEC_ZLIB)
        block_read(&d->block, d->rows, MIB);
    return !d->block.fault.failed;
}

/* Gives the first `width` pixels of a row as whole samples, in the row itself or in `spare`. */
static const uint8_t *restore_row(const struct tiff_page *page, uint8_t *row, size_t width,
                                  uint8_t *spare)
{
    const size_t size = sample_traits[page->image.type].size, count = width * page->samples;
    if (page->bits % 8) {
        unpack(spare, row, PACKING_MSB, (unsigned)page->bits, 0, count);
        return spare;
    }
    if (page->predictor == PREDICT_FLOATS) {
        const size_t length = (size_t)page->row_size;
        predictor_sum(row, 1, length, page->samples);
        predictor_join(spare, row, size, length / size, !host_is_big_endian());
        return spare;
    }
    if (page->predictor == PREDICT_INTEGERS) {
        if (size > 1 && page->image.byte_order != host_order())
            kernels()->swap(row, size, count);
        predictor_sum(row, size, count, page->samples);
    }
    return row;
}

static bool decode_piece(struct decoder *d, const struct tile *tile, struct buffer *to)
{
    const struct tiff_page *page = d->page;
    const size_t width = (size_t)tile->width, length = width * d->pixel_size;
    const size_t step = page->samples * sample_traits[page->image.type].size;
    const uint64_t left = tile->rows - tile->done / length;
    const size_t count = rows_in_piece(d, left);
    if (!pull_rows(d, count))
        return false;
    uint8_t *spare = buffer_reuse(d->spare, page->bits % 8 ? width * step : page->row_size);
    uint8_t *out = spare ? buffer_extend(to, count * length) : NULL;
    if (!out)
        return false;
    for (size_t y = 0; y < count; y++, out += length) {
        const uint8_t *row = restore_row(page, d->rows->data + y * page->row_size, width, spare);
        if (step == d->pixel_size)
            memcpy(out, row, length);
        else
            copy_strided(out, (ptrdiff_t)d->pixel_size, row + d->skipped, (ptrdiff_t)step,
                         d->pixel_size, width);
    }
    return count < left || finish_block(d);
}

static bool decode(void *context, const struct tile *tile, struct buffer *to)
{
    const struct plane *plane = context;
    struct decoder *d = plane->decoder;
    struct report *report = d->page->file->report;
    const uint64_t number = plane->first_block + tile->number;
    const struct tiff_block block = tiff_block(d->page, number);
    if (!block.size)
        return !report->failed;
    if ((tile->done || start_block(d, block)) && decode_piece(d, tile, to))
        return true;
    return FAIL(report, "%s %" PRIu64 ": %s", tiff_block_name(d->page), number + 1,
                d->block.fault.error);
}

static struct decoder *decoder_new(const struct tiff_page *page, struct pool *pool)
{
    struct decoder *d = pool_object(pool, sizeof *d, NULL);
    if (!d)
        return NULL;
    d->page = page;
    d->rows = buffer_new(pool);
    d->spare = buffer_new(pool);
    d->block = (struct block_reader){page->file->cache, page->compression.codec,
                                     .reversed_bits = page->reversed_bits};
    return block_reader_open(&d->block, pool) ? d : NULL;
}

static struct raster *open_in_place(const struct tiff_page *page, uint64_t first_block,
                                    struct pool *pool)
{
    struct image image = page->image;
    image.channels = page->samples;
    const uint64_t start = page->file->origin + tiff_block(page, first_block).at;
    source_seek(page->file->source, start);
    return raster_packed(pool, &image, page->file->source, 0);
}

/* Its pixels are `channels` samples of each stored one, from `first`. */
static struct raster *open_plane(struct decoder *d, uint32_t index, uint32_t first,
                                 uint32_t channels, struct pool *pool)
{
    const struct tiff_page *page = d->page;
    struct image image = page->image;
    const uint64_t first_block = index * page->per_plane;
    if (page->adjoining && !page->reversed_bits && page->bits % 8 == 0) {
        struct raster *packed = open_in_place(page, first_block, pool);
        return channels == page->samples ? packed : raster_channel(packed, first + 1);
    }
    image.channels = channels;
    if (page->predictor != PREDICT_NOTHING || page->bits % 8)
        image.byte_order = host_order();
    d->skipped = first * sample_traits[image.type].size;
    d->pixel_size = image_pixel_size(&image);
    struct plane *plane = pool_bytes(pool, sizeof *plane);
    if (!plane)
        return NULL;
    *plane = (struct plane){d, first_block};
    return raster_of_tiles(pool, &image, page->block_width, page->block_rows, decode, plane);
}

struct raster *tiff_samples(const struct tiff_page *page, uint32_t number, struct pool *pool)
{
    struct decoder *d = decoder_new(page, pool);
    if (!d)
        return NULL;
    if (page->planes == 1)
        return number ? open_plane(d, 0, number - 1, 1, pool)
                      : open_plane(d, 0, 0, page->samples, pool);
    if (number)
        return open_plane(d, number - 1, 0, 1, pool);
    struct raster **planes = pool_bytes(pool, page->planes * sizeof(struct raster *));
    for (uint32_t i = 0; planes && i < page->planes; i++)
        planes[i] = open_plane(d, i, 0, 1, pool);
    return planes ? raster_interleave(planes, page->planes) : NULL;
}
