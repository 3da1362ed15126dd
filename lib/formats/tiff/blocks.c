#include "formats/tiff/blocks.h"

#include "codecs/inflate.h"
#include "codecs/lzw.h"
#include "codecs/packbits.h"
#include "codecs/predictor.h"
#include "codecs/unpack.h"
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
    struct inflater *inflater;
    struct lzw *lzw;
    struct packbits packbits;

    struct tiff_block block; /* what is left of it */
    source_pull *pull;
    void *codec;
    struct pool pool;     /* lasts as long as the block */
    struct report report; /* hears what is wrong with the block */
};

struct plane {
    struct decoder *decoder;
    uint64_t first_block, axes[2], sides[2];
};

static void reverse_bits(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t halves = (uint8_t)(bytes[i] << 4 | bytes[i] >> 4);
        const uint8_t pairs = (uint8_t)((halves & 0x33) << 2 | (halves >> 2 & 0x33));
        bytes[i] = (uint8_t)((pairs & 0x55) << 1 | (pairs >> 1 & 0x55));
    }
}

static size_t pull_stored(void *decoder, uint8_t *to, size_t size)
{
    struct decoder *d = decoder;
    size = at_most(d->block.size, size);
    if (!size || !tiff_read(d->page->file, d->block.at, to, size))
        return 0;
    if (d->page->reversed_bits)
        reverse_bits(to, size);
    d->block.at += size;
    d->block.size -= size;
    return size;
}

static bool start_codec(struct decoder *d)
{
    const enum tiff_codec codec = d->page->compression.codec;
    d->pull = pull_stored;
    d->codec = d;
    if (codec == CODEC_NONE)
        return true;
    pool_clear(&d->pool);
    struct source *stored = source_from_stream(&d->pool, pull_stored, d);
    if (!stored)
        return false;
    if (codec == CODEC_DEFLATE) {
        inflater_start_zlib(d->inflater, stored);
        d->pull = inflater_pull;
        d->codec = d->inflater;
    } else if (codec == CODEC_PACKBITS) {
        d->packbits = (struct packbits){.source = stored};
        d->pull = packbits_pull;
        d->codec = &d->packbits;
    } else if (source_peek(stored, 0) == 0 && source_peek(stored, 1) % 2 == 1) {
        return FAIL(&d->report, "old LZW compression is not supported; " EITHER_REMEDY);
    } else {
        lzw_start(d->lzw, stored);
        d->pull = lzw_pull;
        d->codec = d->lzw;
    }
    return true;
}

/* The buffer grows only as bytes come, since a long row may be a lie. */
static bool pull_rows(struct decoder *d, size_t count)
{
    const size_t size = count * (size_t)d->page->row_size;
    d->rows->size = 0;
    for (size_t done = 0, got; done < size; done += got) {
        if (done == d->rows->size && !buffer_extend(d->rows, at_most(size - done, PIECE)))
            return false;
        got = d->pull(d->codec, d->rows->data + done, d->rows->size - done);
        if (!got)
            return FAIL(&d->report, "its %s data ends before its pixels do",
                        d->page->compression.name);
    }
    d->block.rows -= count;
    return true;
}

static size_t rows_in_piece(const struct decoder *d, uint64_t wanted)
{
    return at_most(wanted, d->page->row_size < PIECE ? PIECE / (size_t)d->page->row_size : 1);
}

/* Reads a tile's padding, and on to the checksum unless far more data follows. */
static bool finish_block(struct decoder *d)
{
    while (d->block.rows && d->page->compression.codec != CODEC_NONE)
        if (!pull_rows(d, rows_in_piece(d, d->block.rows)))
            return false;
    uint8_t surplus[4 * KIB];
    for (size_t done = 0, got = 1; d->inflater && got && done < MIB; done += got)
        got = inflater_pull(d->inflater, surplus, sizeof surplus);
    return !d->report.failed;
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
    if (!tile->done) {
        d->block = tiff_block(d->page, number);
        if (!d->block.size)
            return !report->failed;
    }
    if ((tile->done || start_codec(d)) && decode_piece(d, tile, to))
        return true;
    return FAIL(report, "%s %" PRIu64 ": %s", tiff_block_name(d->page), number + 1,
                d->report.error);
}

static void release(void *decoder)
{
    pool_clear(&((struct decoder *)decoder)->pool);
}

static struct decoder *decoder_new(const struct tiff_page *page, struct pool *pool)
{
    struct decoder *d = pool_object(pool, sizeof *d, release);
    if (!d)
        return NULL;
    d->page = page;
    d->pool.report = &d->report;
    d->rows = buffer_new(pool);
    d->spare = buffer_new(pool);
    if (page->compression.codec == CODEC_DEFLATE)
        d->inflater = inflater_new(pool);
    if (page->compression.codec == CODEC_LZW)
        d->lzw = lzw_new(pool);
    return pool->report->failed ? NULL : d;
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
    *plane = (struct plane){
        d, first_block, {image.width, image.height}, {page->block_width, page->block_rows}};
    const struct tiling tiling = {2, plane->axes, plane->sides, d->pixel_size, decode, plane};
    return raster_tiled(pool, &image, tiles_new(pool, &tiling), 0, 0);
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
