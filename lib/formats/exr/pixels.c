#include "formats/exr/pixels.h"

#include "codecs/bits.h"
#include "codecs/inflate.h"
#include "codecs/packbits.h"
#include "codecs/piz.h"
#include "codecs/predictor.h"
#include "formats/exr/chunks.h"
#include "io/cpu.h"
#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>

/* What the rasters of one part share. */
struct unpacker {
    struct exr_finder finder;
    uint64_t axes[2], sides[2];
    struct inflater *inflater;
    struct piz *piz;
    struct buffer *unpacked, *rows;

    /* Of the chunk in hand. */
    unsigned compression;
    size_t width, height, packed_left;
};

struct selection {
    struct unpacker *unpacker;
    struct exr_choice choice;
};

static size_t sample_size(const struct exr_channel *channel)
{
    return sample_traits[channel->type].size;
}

static size_t pull_packed(void *unpacker, uint8_t *to, size_t size)
{
    struct unpacker *u = unpacker;
    size = at_most(u->packed_left, size);
    u->packed_left -= size;
    return source_read(u->finder.file->source, to, size) ? size : 0;
}

/* Whether RLE or zlib data gives just `wanted` bytes. */
static bool expand(struct unpacker *u, struct source *packed, size_t wanted)
{
    const bool is_rle = u->compression == EXR_RLE;
    struct packbits runs = {packed, .openexr = true};
    uint8_t *to = buffer_reuse(u->unpacked, wanted), extra;
    size_t done = 0;
    if (!is_rle)
        inflater_start_zlib(u->inflater, packed);
    for (size_t got = 1; to && got && done < wanted; done += got)
        got = is_rle ? packbits_pull(&runs, to + done, wanted - done)
                     : inflater_pull(u->inflater, to + done, wanted - done);
    const bool has_more = is_rle ? runs.left || source_peek(packed, 0) != END_OF_INPUT
                                 : inflater_pull(u->inflater, &extra, 1) != 0;
    return done == wanted && !has_more && !packed->report->failed;
}

/* The data is unpacked as it is read, so that a large chunk is in memory only once. */
static bool read_expanding(struct unpacker *u, struct report *report, size_t size, size_t wanted)
{
    struct pool pool = {report, NULL};
    struct source *packed = source_from_stream(&pool, pull_packed, u);
    u->packed_left = size;
    const bool is_sound = packed && expand(u, packed, wanted);
    pool_clear(&pool);
    if (is_sound && u->compression != EXR_PXR24)
        predictor_sum_biased(u->unpacked->data, wanted);
    return is_sound;
}

/* The packed bytes borrow the room at the end of `band` that the pixels will have. */
static bool read_piz(struct unpacker *u, struct source *source, size_t size, size_t plain,
                     struct buffer *band)
{
    uint8_t *packed = buffer_extend(band, size + BITS_PADDING);
    uint16_t *words = buffer_reuse(u->unpacked, plain);
    if (!packed || !words || !source_read(source, packed, size))
        return false;
    memset(packed + size, 0, BITS_PADDING);
    band->size -= size + BITS_PADDING;
    return piz_decode(u->piz, words, plain / 2, packed, size);
}

static bool load_chunk(struct unpacker *u, const struct tile *tile, struct buffer *band)
{
    const struct exr_part *part = u->finder.part;
    struct source *source = u->finder.file->source;
    size_t size, plain;
    if (!exr_find_chunk(&u->finder, tile, &size, &plain))
        return false;
    u->width = (size_t)tile->width;
    u->height = (size_t)tile->rows;
    u->compression = size == plain ? EXR_NONE : part->compression;
    if (u->compression == EXR_NONE)
        return buffer_reuse(u->unpacked, size) && source_read(source, u->unpacked->data, size);
    if (u->compression == EXR_PXR24)
        plain -= u->width * u->height * part->float_count;
    const bool is_sound = u->compression == EXR_PIZ
                              ? read_piz(u, source, size, plain, band)
                              : read_expanding(u, source->report, size, plain);
    return is_sound ||
           FAIL(source->report, "chunk %" PRIu64 " is damaged: it does not unpack to %zu bytes",
                tile->number, plain);
}

/* RLE and ZIP store a chunk's even bytes, and then its odd ones. `to` has room for 2 * `size`. */
static void join_row(uint8_t *to, const struct buffer *chunk, size_t at, size_t size)
{
    uint8_t *planes = to + size;
    memcpy(planes, chunk->data + at / 2, size / 2);
    memcpy(planes + size / 2, chunk->data + chunk->size / 2 + at / 2, size / 2);
    predictor_join(to, planes, 2, size / 2, false);
}

/* PXR24 has planes of differences, top bytes first, but none for a float's last. `to` has room for
 * two rows. */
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

static inline void weave_samples(uint8_t *restrict to, const uint8_t *const rows[3], size_t size,
                                 size_t count)
{
    const uint8_t *first = rows[0], *second = rows[1], *third = rows[2];
    for (size_t i = 0; i < count; i++) {
        memcpy(to + 3 * i * size, first + i * size, size);
        memcpy(to + (3 * i + 1) * size, second + i * size, size);
        memcpy(to + (3 * i + 2) * size, third + i * size, size);
    }
}

static void weave(uint8_t *to, const uint8_t *const rows[3], size_t size, size_t count)
{
    if (size == 2)
        weave_samples(to, rows, 2, count);
    else
        weave_samples(to, rows, 4, count);
}
AVX2_TWIN(void, weave, (uint8_t * to, const uint8_t *const rows[3], size_t size, size_t count),
          weave(to, rows, size, count))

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
            FASTEST(weave)(to, rows, size, u->width);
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
    u->finder.file = file;
    u->finder.part = part;
    u->axes[0] = part->width;
    u->axes[1] = part->height;
    u->sides[0] = part->chunk_width;
    u->sides[1] = part->chunk_height;
    u->unpacked = buffer_new(pool);
    u->rows = buffer_new(pool);
    if (part->compression == EXR_PIZ)
        u->piz = piz_new(pool);
    else if (part->compression > EXR_RLE)
        u->inflater = inflater_new(pool);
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
    const struct tiling tiling = {2,           u->axes,  u->sides, image_pixel_size(&image),
                                  decode_tile, selection};
    return raster_tiled(pool, &image, tiles_new(pool, &tiling), 0, 0);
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
