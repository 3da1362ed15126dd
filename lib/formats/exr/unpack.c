#include "formats/exr/unpack.h"

#include "codecs/inflate.h"
#include "codecs/packbits.h"
#include "codecs/piz.h"
#include "codecs/predictor.h"
#include "raster/kernels.h"

#include <inttypes.h>

struct exr_unpacker {
    const struct exr_part *part;
    const struct exr_wanted *wanted;
    struct inflater *inflater;
    struct piz *piz;
    struct dwa *dwa;
    struct buffer *unpacked;
    struct report fault; /* what a codec found wrong, for us to say where */

    /* The rest are of the chunk at hand. */
    uint64_t number;
    unsigned compression;
    size_t width, height, size; /* `size` is what it must unpack to */
    const uint8_t *plain;       /* its bytes, if it is not compressed */
};

static const struct dwa_part *describe_to_dwa(const struct exr_part *part, const bool *is_wanted,
                                              struct pool *pool)
{
    struct dwa_channel *channels = pool_bytes(pool, part->channel_count * sizeof *channels);
    if (!channels)
        return NULL;
    for (size_t i = 0; i < part->channel_count; i++) {
        const struct exr_channel *own = &part->channels[i];
        channels[i] = (struct dwa_channel){own->suffix, own->layer_number,
                                           (enum dwa_type)exr_type_number(own->type),
                                           own->is_linear, is_wanted[i]};
    }
    if (dwa_order_is_disputed(channels, part->channel_count, pool))
        report_note(pool->report,
                    "versions of OpenEXR disagree on the order of these layers in DWA; they are "
                    "read as 3.1 writes them, so from 3.4 their colours would change places");
    return dwa_part_new(pool, channels, part->channel_count);
}

bool exr_want(struct exr_wanted *wanted, const struct exr_part *part, struct exr_list list,
              struct pool *pool)
{
    bool *is_wanted = pool_object(pool, part->channel_count * sizeof *is_wanted, NULL);
    if (!is_wanted)
        return false;
    for (size_t i = 0; i < list.count; i++)
        is_wanted[list.channels[i] - part->channels] = true;
    *wanted = (struct exr_wanted){is_wanted, NULL};
    if (exr_is_dwa(part->compression))
        wanted->dwa = describe_to_dwa(part, is_wanted, pool);
    return !pool->report->failed;
}

struct exr_unpacker *exr_unpacker_new(struct pool *pool, const struct exr_part *part,
                                      const struct exr_wanted *wanted)
{
    struct exr_unpacker *u = pool_object(pool, sizeof *u, NULL);
    if (!u)
        return NULL;
    u->part = part;
    u->wanted = wanted;
    u->unpacked = buffer_new(pool);
    if (part->compression == EXR_PIZ)
        u->piz = piz_new(pool);
    else if (wanted->dwa)
        u->dwa = dwa_new(pool, wanted->dwa, &u->fault);
    else if (part->compression > EXR_RLE)
        u->inflater = inflater_new(pool);
    return pool->report->failed ? NULL : u;
}

static size_t sample_size(const struct exr_channel *channel)
{
    return sample_traits[channel->type].size;
}

static bool fail_chunk(struct exr_unpacker *u)
{
    report_error(&u->fault, "it does not unpack to %zu bytes", u->size);
    return FAIL(u->unpacked->report, "chunk %" PRIu64 " is damaged: %s", u->number, u->fault.error);
}

static bool expand_runs(struct exr_unpacker *u, const struct tile *tile)
{
    struct source source = source_from_memory(&u->fault, tile->stored, tile->stored_size);
    struct packbits runs = {.source = &source, .openexr = true};
    uint8_t *to = buffer_reuse(u->unpacked, u->size);
    return to && packbits_pull(&runs, to, u->size) == u->size && !runs.left &&
           source.next == source.end;
}

static bool inflate_chunk(struct exr_unpacker *u, const struct tile *tile)
{
    return inflate_into(u->inflater, WRAPPER_ZLIB, tile->stored, tile->stored_size, u->unpacked,
                        u->size + 1) &&
           u->unpacked->size == u->size;
}

static uint8_t *piz_plane(const struct exr_unpacker *u, const struct exr_channel *channel)
{
    return u->unpacked->data + channel->offset * u->width * u->height;
}

static bool decode_piz(struct exr_unpacker *u, const struct tile *tile)
{
    uint16_t *words = buffer_reuse(u->unpacked, u->size);
    if (!words || !piz_decode(u->piz, words, u->size / 2, tile->stored, tile->stored_size))
        return false;
    for (size_t i = 0; i < u->part->channel_count; i++) {
        const struct exr_channel *channel = &u->part->channels[i];
        if (u->wanted->is_wanted[i])
            piz_restore(u->piz, (void *)piz_plane(u, channel), u->width, u->height,
                        sample_size(channel) / 2);
    }
    return true;
}

static bool decompress(struct exr_unpacker *u, const struct tile *tile)
{
    switch (u->compression) {
    case EXR_NONE:
        u->plain = tile->stored;
        return true;
    case EXR_PIZ:
        return decode_piz(u, tile);
    case EXR_PXR24:
        u->size -= u->width * u->height * u->part->float_count;
        return inflate_chunk(u, tile);
    case EXR_DWAA:
    case EXR_DWAB:
        return dwa_start(u->dwa, u->width, u->height, tile->stored, tile->stored_size);
    default:
        if (!(u->compression == EXR_RLE ? expand_runs(u, tile) : inflate_chunk(u, tile)))
            return false;
        predictor_sum_biased(u->unpacked->data, u->size);
        return true;
    }
}

bool exr_unpack(struct exr_unpacker *u, const struct tile *tile)
{
    u->number = tile->number;
    u->width = (size_t)tile->width;
    u->height = (size_t)tile->rows;
    u->size = u->width * u->height * u->part->pixel_size;
    u->compression = tile->stored_size == u->size ? EXR_NONE : u->part->compression;
    u->fault.failed = false;
    return decompress(u, tile) || fail_chunk(u);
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

const uint8_t *exr_unpack_row(struct exr_unpacker *u, const struct exr_channel *channel, size_t y,
                              uint8_t *room)
{
    const struct exr_part *part = u->part;
    const size_t size = u->width * sample_size(channel);
    const size_t at = (y * part->pixel_size + channel->offset) * u->width;
    const size_t dropped = (y * part->float_count + channel->floats_before) * u->width;
    if (u->compression == EXR_NONE)
        return u->plain + at;
    if (exr_is_dwa(u->compression)) {
        const uint8_t *row = dwa_row(u->dwa, (size_t)(channel - part->channels), y, room);
        if (!row)
            fail_chunk(u);
        return row;
    }
    if (u->compression == EXR_PIZ)
        return piz_plane(u, channel) + y * size;
    if (u->compression == EXR_PXR24)
        sum_row(room, u->unpacked->data + at - dropped, channel, u->width);
    else
        join_row(room, u->unpacked, at, size);
    return room;
}
