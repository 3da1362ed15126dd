#include "formats/exr/pixels.h"

#include "codecs/bits.h"
#include "codecs/block.h"
#include "codecs/piz.h"
#include "codecs/predictor.h"
#include "formats/exr/chunks.h"
#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>

struct selection {
    struct exr_finder finder;
    struct exr_choice choice;
};

/* Each thread has its own. */
struct unpacker {
    const struct exr_part *part;
    const struct exr_choice *choice;
    struct block_reader block;
    struct piz *piz;
    struct buffer *unpacked, *rows;

    /* Of the chunk in hand. */
    unsigned compression;
    size_t width, height;
};

static size_t sample_size(const struct exr_channel *channel)
{
    return sample_traits[channel->type].size;
}

static bool fetch_chunk(void *context, const struct tile *tile, struct buffer *stored)
{
    struct exr_finder *finder = &((struct selection *)context)->finder;
    return exr_find_chunk(finder, tile) &&
           block_fetch(finder->cache, false, finder->end - finder->size, finder->size, stored);
}

static bool read_expanding(struct unpacker *u, const struct tile *tile, size_t wanted)
{
    block_start_fetched(&u->block, tile->stored, tile->stored_size);
    if (!block_read(&u->block, u->unpacked, wanted) || !block_ends(&u->block))
        return false;
    if (u->compression != EXR_PXR24)
        predictor_sum_biased(u->unpacked->data, wanted);
    return true;
}

static bool read_piz(struct unpacker *u, const struct tile *tile, size_t wanted)
{
    uint16_t *words = buffer_reuse(u->unpacked, wanted);
    return words && piz_decode(u->piz, words, wanted / 2, tile->stored, tile->stored_size);
}

static bool load_chunk(struct unpacker *u, const struct tile *tile, struct buffer *band)
{
    u->width = (size_t)tile->width;
    u->height = (size_t)tile->rows;
    size_t wanted = u->width * u->height * (size_t)u->part->pixel_size;
    u->compression = tile->stored_size == wanted ? EXR_NONE : u->part->compression;
    u->unpacked->size = 0;
    if (u->compression == EXR_NONE)
        return buffer_append(u->unpacked, tile->stored, wanted);
    if (u->compression == EXR_PXR24)
        wanted -= u->width * u->height * u->part->float_count;
    u->block.fault.failed = false;
    if (u->compression == EXR_PIZ ? read_piz(u, tile, wanted) : read_expanding(u, tile, wanted))
        return true;
    report_error(&u->block.fault, "it does not unpack to %zu bytes", wanted);
    return FAIL(band->report, "chunk %" PRIu64 " is damaged: %s", tile->number,
                u->block.fault.error);
}

/* RLE and ZIP store a chunk's even bytes, and then its odd ones. `to` has room for 2 * `size`. */
static void join_row(uint8_t *to, const struct buffer *chunk, size_t at, size_t size)
{
    uint8_t *planes = to + size;
    memcpy(planes, chunk->data + at / 2, size / 2);
    memcpy(planes + size / 2, chunk->data + chunk->size / 2 + at / 2, size / 2);
    predictor_join(to, planes, 2, size / 2, false);
}

/*
 * PXR24 has planes of differences, top bytes first, but none for a float's last.
 * `to` has room for two rows.
 */
static void sum_row(uint8_t *to, const uint8_t *from, const struct exr_channel *channel,
                    size_t width)
{
    const size_t size = sample_size(channel), stored = size - (channel->type == F32);
    uint8_t *planes = to + width * size;
    memcpy(planes, from, width * stored);
    memset(planes + width * stored, 0, width * (size - stored));
    predictor_join(to, planes, size, width, !host_is_big_endian());
    predictor_sum(to, size, width, 1);
    if (host_is_big_endian())
        kernels()->swap(to, size, width);
}

static uint8_t *piz_plane(const struct unpacker *u, const struct exr_channel *channel)
{
    return u->unpacked->data + channel->offset * u->width * u->height;
}

/* A row of little-endian samples: where they lie in the chunk if they do, else in `room`. */
static const uint8_t *channel_row(const struct unpacker *u, const struct exr_channel *channel,
                                  size_t y, uint8_t *room)
{
    const struct exr_part *part = u->part;
    const size_t size = u->width * sample_size(channel);
    const size_t at = (y * part->pixel_size + channel->offset) * u->width;
    const size_t dropped = (y * part->float_count + channel->floats_before) * u->width;
    if (u->compression == EXR_NONE)
        return u->unpacked->data + at;
    if (u->compression == EXR_PIZ)
        return piz_plane(u, channel) + y * size;
    if (u->compression == EXR_PXR24)
        sum_row(room, u->unpacked->data + at - dropped, channel, u->width);
    else
        join_row(room, u->unpacked, at, size);
    return room;
}

static bool decode_tile(void *context, const struct tile *tile, struct buffer *band)
{
    struct unpacker *u = context;
    const struct exr_choice *choice = u->choice;
    if (!load_chunk(u, tile, band))
        return false;
    const size_t size = sample_size(choice->channels[0]), row_size = u->width * size;
    uint8_t *room = buffer_reuse(u->rows, (choice->count + 1) * row_size);
    uint8_t *to = buffer_extend(band, choice->count * row_size * u->height);
    if (!room || !to)
        return false;
    for (size_t i = 0; u->compression == EXR_PIZ && i < choice->count; i++)
        piz_restore(u->piz, (uint16_t *)piz_plane(u, choice->channels[i]), u->width, u->height,
                    size / 2);
    for (size_t y = 0; y < u->height; y++, to += choice->count * row_size) {
        const uint8_t *rows[3] = {channel_row(u, choice->channels[0], y, room)};
        for (size_t i = 1; i < choice->count; i++)
            rows[i] = channel_row(u, choice->channels[i], y, room + i * row_size);
        if (choice->count == 3)
            copy_interleaved(to, rows, size, u->width);
        else
            memcpy(to, rows[0], row_size);
    }
    return true;
}

static void *unpacker_new(void *context, struct pool *pool)
{
    const struct selection *selection = context;
    const struct exr_part *part = selection->finder.part;
    struct unpacker *u = pool_object(pool, sizeof *u, NULL);
    if (!u)
        return NULL;
    u->part = part;
    u->choice = &selection->choice;
    u->unpacked = buffer_new(pool);
    u->rows = buffer_new(pool);
    u->block.codec = part->compression == EXR_RLE ? CODEC_RLE : CODEC_ZLIB;
    if (part->compression == EXR_PIZ)
        u->piz = piz_new(pool);
    else if (part->compression != EXR_NONE)
        block_reader_open(&u->block, pool);
    return pool->report->failed ? NULL : u;
}

/* The chosen channels are of one type. */
static struct raster *select_raster(struct pool *pool, struct image image, struct exr_finder finder,
                                    const struct exr_choice *choice)
{
    struct selection *selection = finder.cache ? pool_bytes(pool, sizeof *selection) : NULL;
    if (!selection)
        return NULL;
    *selection = (struct selection){finder, *choice};
    image.type = choice->channels[0]->type;
    image.channels = (uint32_t)choice->count;
    const struct exr_part *part = finder.part;
    const struct tile_codec codec = {fetch_chunk, unpacker_new, decode_tile, selection,
                                     part->pixel_size};
    return raster_of_tiles(pool, &image, part->chunk_width, part->chunk_height, 1, &codec);
}

static bool is_mixed(const struct exr_choice *choice)
{
    for (size_t i = 1; i < choice->count; i++)
        if (choice->channels[i]->type != choice->channels[0]->type)
            return true;
    return false;
}

enum sample_type exr_choice_type(const struct exr_choice *choice)
{
    return is_mixed(choice) ? F32 : choice->channels[0]->type;
}

struct raster *exr_raster(struct pool *pool, const struct image *image, const struct exr_file *file,
                          const struct exr_part *part, const struct exr_choice *choice)
{
    struct cache *cache = cache_new(pool, file->source, part->table, part->end);
    const struct exr_finder finder = {file, part, .cache = cache};
    if (!is_mixed(choice))
        return select_raster(pool, *image, finder, choice);
    struct raster *planes[3];
    for (size_t i = 0; i < 3; i++) {
        const struct exr_choice one = {{choice->channels[i]}, .count = 1};
        planes[i] = raster_cast(select_raster(pool, *image, finder, &one), F32);
    }
    struct raster *colour = raster_interleave(planes, 3);
    if (colour)
        colour->image.whole = false;
    return colour;
}
