#include "formats/exr/pixels.h"

#include "codecs/block.h"
#include "formats/exr/chunks.h"
#include "formats/exr/unpack.h"
#include "raster/convert.h"
#include "raster/turn.h"

/* What the decoders of one raster share. */
struct reading {
    struct exr_finder finder;
    struct exr_list list;
    struct exr_wanted wanted;
    enum sample_type type; /* of the pixels that they make */
    bool is_mixed;         /* the channels differ in type, and are converted to that one */
};

struct decoder {
    const struct reading *reading;
    struct exr_unpacker *unpacker;
    struct buffer *rows;
};

static bool fetch_chunk(void *context, const struct tile *tile, struct buffer *stored)
{
    struct exr_finder *finder = &((struct reading *)context)->finder;
    return exr_find_chunk(finder, tile) &&
           block_fetch(finder->cache, false, finder->end - finder->size, finder->size, stored);
}

static void *new_decoder(void *context, struct pool *pool)
{
    const struct reading *reading = context;
    struct decoder *decoder = pool_bytes(pool, sizeof *decoder);
    if (!decoder)
        return NULL;
    decoder->reading = reading;
    decoder->unpacker = exr_unpacker_new(pool, reading->finder.part, &reading->wanted);
    decoder->rows = buffer_new(pool);
    return pool->report->failed ? NULL : decoder;
}

/* From little-endian samples, which need not be aligned, to reals in host order. */
static void widen_row(void *to, enum sample_type to_type, const uint8_t *from,
                      enum sample_type from_type, size_t width, uint8_t *room)
{
    const size_t size = sample_traits[from_type].size;
    memmove(room, from, width * size);
    if (host_is_big_endian())
        kernels()->swap(room, size, width);
    if (to_type == F64)
        samples_to_double(to, room, from_type, width);
    else
        samples_to_float(to, room, from_type, width);
}

/* `room` has space for a row of each channel, and one more. */
static bool decode_row(const struct decoder *decoder, size_t y, size_t width, uint8_t *to,
                       uint8_t *room)
{
    const struct reading *reading = decoder->reading;
    const size_t count = reading->list.count, size = sample_traits[reading->type].size;
    const size_t row_size = width * size;
    const uint8_t *rows[3];
    for (size_t i = 0; i < count; i++) {
        const struct exr_channel *channel = reading->list.channels[i];
        uint8_t *own = room + i * row_size;
        const uint8_t *row = exr_unpack_row(decoder->unpacker, channel, y, own);
        if (!row)
            return false;
        if (reading->is_mixed)
            widen_row(own, reading->type, row, channel->type, width, own + row_size);
        else if (count != 1 && count != 3 && row != own)
            memcpy(own, row, row_size);
        if (i < COUNT_OF(rows))
            rows[i] = reading->is_mixed ? own : row;
    }
    if (count == 1)
        memcpy(to, rows[0], row_size);
    else if (count == 3 && reading->type != F64)
        copy_interleaved(to, rows, size, width);
    else
        copy_transposed(to, (ptrdiff_t)(count * size), room, (ptrdiff_t)row_size, size, count,
                        width);
    return true;
}

static bool decode_chunk(void *context, const struct tile *tile, struct buffer *pixels)
{
    const struct decoder *decoder = context;
    const size_t width = (size_t)tile->width, count = decoder->reading->list.count;
    const size_t row_size = width * sample_traits[decoder->reading->type].size;
    if (!exr_unpack(decoder->unpacker, tile))
        return false;
    uint8_t *room = buffer_reuse(decoder->rows, size_mul(count + 1, row_size));
    uint8_t *to = buffer_extend(pixels, size_mul(count * row_size, tile->rows));
    if (!room || !to)
        return false;
    for (size_t y = 0; y < tile->rows; y++)
        if (!decode_row(decoder, y, width, to + y * count * row_size, room))
            return false;
    return true;
}

static bool is_mixed(struct exr_list list)
{
    for (size_t i = 1; i < list.count; i++)
        if (list.channels[i]->type != list.channels[0]->type)
            return true;
    return false;
}

enum sample_type exr_list_type(struct exr_list list, bool is_exact)
{
    if (!is_mixed(list))
        return list.channels[0]->type;
    for (size_t i = 0; is_exact && i < list.count; i++)
        if (list.channels[i]->type == U32)
            return F64;
    return F32;
}

static bool leave_as_is(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster, (void)to, (void)from, (void)count;
    return true;
}

/* The cast notes any rounding if it takes all the values for integers, which later stages must not.
 */
static struct raster *narrowed(struct raster *doubles)
{
    doubles->image.whole = true;
    struct raster *floats =
        raster_pointwise(raster_cast(doubles, F32), sizeof *floats, leave_as_is);
    if (floats)
        floats->image.whole = false;
    return floats;
}

struct raster *exr_raster(struct pool *pool, const struct image *image, const struct exr_file *file,
                          const struct exr_part *part, struct exr_list list)
{
    struct cache *cache = cache_new(pool, file->source, part->table, part->end);
    struct reading *reading = cache ? pool_bytes(pool, sizeof *reading) : NULL;
    if (!reading)
        return NULL;
    *reading = (struct reading){.finder = {file, part, .cache = cache},
                                .list = list,
                                .type = exr_list_type(list, true),
                                .is_mixed = is_mixed(list)};
    struct image decoded = *image;
    decoded.type = reading->type;
    decoded.byte_order = reading->is_mixed ? host_order() : BYTES_LITTLE;
    if (!exr_want(&reading->wanted, part, list, pool) || !image_check_row(&decoded, pool->report))
        return NULL;
    const struct tile_codec codec = {fetch_chunk, new_decoder, decode_chunk, reading,
                                     part->pixel_size};
    struct raster *raster =
        raster_of_tiles(pool, &decoded, part->chunk_width, part->chunk_height, 1, &codec);
    return raster && decoded.type != image->type ? narrowed(raster) : raster;
}
