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

/* What is wanted of a page. */
struct selection {
    const struct tiff_page *page;
    uint64_t first_block;
    size_t skipped, pixel_size; /* the bytes of a stored pixel before those we want, and those */
};

struct decoder {
    struct selection wanted;
    struct buffer *rows, *spare;
    struct block_reader block;
    uint64_t rows_left; /* of the block, with a tile's padding */
};

/* Gives a struct tiff_block and then its bytes, or nothing if it is sparse. */
static bool fetch(void *context, const struct tile *tile, struct buffer *stored)
{
    const struct selection *wanted = context;
    const struct tiff_page *page = wanted->page;
    const struct tiff_file *file = page->file;
    const struct tiff_block block = tiff_block(page, wanted->first_block + tile->number);
    if (!block.size || file->report->failed)
        return !file->report->failed;
    if (!buffer_append(stored, &block, sizeof block))
        return false;
    return tile->is_huge || block_fetch(file->cache, page->reversed_bits, file->origin + block.at,
                                        block.size, stored);
}

static bool start_block(struct decoder *d, const struct tile *tile)
{
    struct source *stored = d->block.stored;
    struct tiff_block block;
    memcpy(&block, tile->stored, sizeof block);
    if (tile->is_huge)
        block_start(&d->block, d->wanted.page->file->origin + block.at, block.size);
    else
        block_start_fetched(&d->block, tile->stored + sizeof block, (size_t)block.size);
    d->rows_left = block.rows;
    const bool is_old_lzw = d->block.codec == CODEC_LZW && source_peek(stored, 0) == 0 &&
                            source_peek(stored, 1) % 2 == 1;
    return !is_old_lzw ||
           FAIL(&d->block.fault, "old LZW compression is not supported; " EITHER_REMEDY);
}

static bool pull_rows(struct decoder *d, size_t count)
{
    d->rows_left -= count;
    return block_read(&d->block, d->rows, count * (size_t)d->wanted.page->row_size) ||
           FAIL(&d->block.fault, "its %s data ends before its pixels do",
                d->wanted.page->compression.name);
}

static size_t rows_in_piece(const struct decoder *d, uint64_t wanted)
{
    return at_most(wanted,
                   d->wanted.page->row_size < PIECE ? PIECE / (size_t)d->wanted.page->row_size : 1);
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
    const struct tiff_page *page = d->wanted.page;
    const size_t width = (size_t)tile->width, length = width * d->wanted.pixel_size;
    const size_t step = page->samples * sample_traits[page->image.type].size;
    const uint64_t left = tile->rows - tile->done / length;
    const size_t count = rows_in_piece(d, left);
    if (!pull_rows(d, count))
        return false;
    uint8_t *spare = buffer_reuse(d->spare, page->bits % 8 ? width * step : page->row_size);
    uint8_t *out = spare ? buffer_extend(to, count * length) : NULL;
    if (!out)
        return false;
    const bool fills_out = length == page->row_size && page->bits % 8 == 0;
    for (size_t y = 0; y < count; y++, out += length) {
        uint8_t *stored = d->rows->data + y * page->row_size;
        const uint8_t *row = restore_row(page, stored, width, fills_out ? out : spare);
        if (row == out)
            continue;
        if (step == d->wanted.pixel_size)
            memcpy(out, row, length);
        else
            copy_strided(out, (ptrdiff_t)d->wanted.pixel_size, row + d->wanted.skipped,
                         (ptrdiff_t)step, d->wanted.pixel_size, width);
    }
    return count < left || finish_block(d);
}

static bool decode(void *decoder, const struct tile *tile, struct buffer *to)
{
    struct decoder *d = decoder;
    if (!tile->stored_size || ((tile->done || start_block(d, tile)) && decode_piece(d, tile, to)))
        return true;
    return FAIL(to->report, "%s %" PRIu64 ": %s", tiff_block_name(d->wanted.page),
                d->wanted.first_block + tile->number + 1, d->block.fault.error);
}

static void *new_decoder(void *context, struct pool *pool)
{
    struct decoder *d = pool_object(pool, sizeof *d, NULL);
    if (!d)
        return NULL;
    d->wanted = *(const struct selection *)context;
    const struct tiff_page *page = d->wanted.page;
    d->rows = buffer_new(pool);
    d->spare = buffer_new(pool);
    d->block = (struct block_reader){page->file->cache, page->compression.codec,
                                     .reversed_bits = page->reversed_bits};
    return block_reader_open(&d->block, pool) ? d : NULL;
}

static struct raster *open_plane_in_place(const struct tiff_page *page, uint32_t plane,
                                          struct pool *pool)
{
    struct image image = page->image;
    image.channels = page->samples;
    const uint64_t start = page->file->origin + tiff_block(page, plane * page->per_plane).at;
    source_seek(page->file->source, start);
    return raster_packed(pool, &image, page->file->source, 0);
}

static struct raster *open_in_place(const struct tiff_page *page, uint32_t number,
                                    struct pool *pool)
{
    if (page->planes == 1) {
        struct raster *packed = open_plane_in_place(page, 0, pool);
        return number && page->samples > 1 ? raster_channel(packed, number) : packed;
    }
    if (number)
        return open_plane_in_place(page, number - 1, pool);
    struct raster **planes = pool_bytes(pool, page->planes * sizeof(struct raster *));
    for (uint32_t i = 0; planes && i < page->planes; i++)
        planes[i] = open_plane_in_place(page, i, pool);
    return planes ? raster_interleave(planes, page->planes) : NULL;
}

struct raster *tiff_samples(const struct tiff_page *page, uint32_t number, struct pool *pool)
{
    if (page->adjoining && !page->reversed_bits && page->bits % 8 == 0)
        return open_in_place(page, number, pool);
    struct selection *wanted = pool_object(pool, sizeof *wanted, NULL);
    if (!wanted)
        return NULL;
    struct image image = page->image;
    const size_t sample_size = sample_traits[image.type].size;
    image.channels = number ? 1 : page->samples;
    if (page->predictor != PREDICT_NOTHING || page->bits % 8)
        image.byte_order = host_order();
    wanted->page = page;
    wanted->pixel_size = image_pixel_size(&image);
    if (number && page->planes > 1)
        wanted->first_block = (number - 1) * page->per_plane;
    else if (number)
        wanted->skipped = (number - 1) * sample_size;
    const struct tile_codec codec = {fetch, new_decoder, decode, wanted,
                                     page->samples * sample_size};
    return raster_of_tiles(pool, &image, page->block_width, page->block_rows,
                           number ? 1 : page->planes, &codec);
}
