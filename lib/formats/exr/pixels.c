#include "formats/exr/pixels.h"

#include "codecs/bits.h"
#include "codecs/block.h"
#include "codecs/piz.h"
#include "codecs/predictor.h"
#include "formats/exr/chunks.h"
#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>

/* What the rasters of one part share. */
struct unpacker {
    struct exr_finder finder;
    struct block_reader block;
    struct piz *piz;
    struct buffer *unpacked, *rows;

    /* Of the chunk in hand. */
    unsigned compression;
    size_t width, height;
};

struct selection {
    struct unpacker *unpacker;
    struct exr_choice choice;
};

static size_t sample_size(const struct exr_channel *channel)
{
    return sample_traits[channel->type].size;
}

/* The data is unpacked as it is read, so that a large chunk is in memory only once. */
static bool read_expanding(struct unpacker *u, uint64_t at, size_t wanted)
{
    block_start(&u->block, at, u->finder.size);
    if (!block_read(&u->block, u->unpacked, wanted) || !block_ends(&u->block))
        return false;
    if (u->compression != EXR_PXR24)
        predictor_sum_biased(u->unpacked->data, wanted);
    return true;
}

/* The packed bytes borrow the room at the end of `band` that the pixels will have. */
static bool read_piz(struct unpacker *u, uint64_t at, size_t wanted, struct buffer *band)
{
    const size_t size = u->finder.size;
    uint8_t *packed = buffer_extend(band, size + BITS_PADDING);
    uint16_t *words = buffer_reuse(u->unpacked, wanted);
    if (!packed || !words || !cache_read(u->finder.cache, at, packed, size))
        return false;
    memset(packed + size, 0, BITS_PADDING);
    band->size -= size + BITS_PADDING;
    return piz_decode(u->piz, words, wanted / 2, packed, size);
}

static bool load_chunk(struct unpacker *u, const struct tile *tile, struct buffer *band)
{
    struct exr_finder *finder = &u->finder;
    if (!exr_find_chunk(finder, tile))
        return false;
    const uint64_t at = finder->end - finder->size;
    size_t wanted = finder->plain_size;
    u->width = (size_t)tile->width;
    u->height = (size_t)tile->rows;
    u->compression = finder->size == wanted ? EXR_NONE : finder->part->compression;
    if (u->compression == EXR_NONE)
        return buffer_reuse(u->unpacked, wanted) &&
               cache_read(finder->cache, at, u->unpacked->data, wanted);
    if (u->compression == EXR_PXR24)
        wanted -= u->width * u->height * finder->part->float_count;
    if (u->compression == EXR_PIZ ? read_piz(u, at, wanted, band) : read_expanding(u, at, wanted))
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
    const struct exr_part *part = u->finder.part;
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
    const struct selection *selection = context;
    const struct exr_choice *choice = &selection->choice;
    struct unpacker *u = selection->unpacker;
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

static struct unpacker *unpacker_new(struct pool *pool, const struct exr_file *file,
                                     const struct exr_part *part)
{
    struct unpacker *u = pool_object(pool, sizeof *u, NULL);
    if (!u)
        return NULL;
    struct cache *cache = cache_new(pool, file->source, part->table, part->end);
    u->finder = (struct exr_finder){file, part, .cache = cache};
    u->unpacked = buffer_new(pool);
    u->rows = buffer_new(pool);
    u->block.cache = cache;
    u->block.codec = part->compression == EXR_RLE ? CODEC_RLE : CODEC_ZLIB;
    if (part->compression == EXR_PIZ)
        u->piz = piz_new(pool);
    else if (part->compression != EXR_NONE)
        block_reader_open(&u->block, pool);
    return pool->report->failed ? NULL : u;
}

/* The chosen channels are of one type. */
static struct raster *select_raster(struct pool *pool, struct image image, struct unpacker *u,
                                    const struct exr_choice *choice)
{
    struct selection *selection = u ? pool_bytes(pool, sizeof *selection) : NULL;
    if (!selection)
        return NULL;
    *selection = (struct selection){u, *choice};
    image.type = choice->channels[0]->type;
    image.channels = (uint32_t)choice->count;
    const struct exr_part *part = u->finder.part;
    return raster_of_tiles(pool, &image, part->chunk_width, part->chunk_height, decode_tile,
                           selection);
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
    struct unpacker *u = unpacker_new(pool, file, part);
    if (!is_mixed(choice))
        return select_raster(pool, *image, u, choice);
    struct raster *planes[3];
    for (size_t i = 0; i < 3; i++) {
        const struct exr_choice one = {{choice->channels[i]}, .count = 1};
        planes[i] = raster_cast(select_raster(pool, *image, u, &one), F32);
    }
    struct raster *colour = raster_interleave(planes, 3);
    if (colour)
        colour->image.whole = false;
    return colour;
}
