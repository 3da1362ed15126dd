/* Writes one part of scan lines, from the top down, with no need to seek. */
#include "formats/exr/exr.h"

#include "codecs/deflate.h"
#include "formats/exr/header.h"
#include "io/spool.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "raster/order.h"

#include <inttypes.h>

struct wishes {
    bool half;
    enum { PACKING_ZIP = 1, PACKING_NONE } packing;
};

static const struct option rows[] = {
    {"half", NULL, "write 16-bit floats", option_flag, .at = offsetof(struct wishes, half)},
    {"compression", "zip|none", "how to pack the pixels (zip)", option_choice,
     .at = offsetof(struct wishes, packing)},
};
const struct option_group exr_write_options = {OPTIONS(rows, struct wishes, false, PACKING_ZIP)};

/* Each chunk is led by its first row and its size. */
enum { LEADER = 8, OFFSET_SIZE = 8, HEADER_MAX = 320 };

struct encoder {
    struct sink *sink;
    struct image image;
    struct cursor input;
    size_t taken; /* of the pixels at the cursor */
    enum sample_type type;
    enum exr_compression compression;
    size_t row_size;
    uint64_t chunk_count, header_size, overflowed;
    uint8_t *chunk; /* with its leader */
};

static uint8_t *put_numbers(uint8_t *to, const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        store_uint(to + 4 * i, 4, false, numbers[i]);
    return to + 4 * count;
}

static uint8_t *put_name(uint8_t *to, const char *name)
{
    return (uint8_t *)stpcpy((char *)to, name) + 1;
}

/* The value is the first `size` bytes of the numbers. More may be written past it. */
static uint8_t *put_attribute(uint8_t *to, const char *name, const char *type,
                              const uint32_t *numbers, uint32_t size)
{
    to = put_name(to, name);
    to = put_name(to, type);
    to = put_numbers(to, &size, 1);
    put_numbers(to, numbers, numbers ? (size + 3) / 4 : 0);
    return numbers ? to + size : to;
}

static void write_header(struct encoder *w)
{
    static const char *const colours[] = {"B", "G", "R"};
    const struct image *image = &w->image;
    const uint32_t start[] = {EXR_MAGIC, EXR_VERSION},
                   channel[] = {w->type == F16 ? 1 : 2, 0, 1, 1};
    const uint32_t window[] = {0, 0, image->width - 1, (uint32_t)image->height - 1};
    const uint32_t compression = w->compression, zeros[2] = {0}, one = float_bits(1);
    uint8_t header[HEADER_MAX], *to = put_numbers(header, start, 2);
    to = put_attribute(to, "channels", "chlist", NULL, image->channels * 18 + 1);
    for (size_t i = 0; i < at_most(image->channels, COUNT_OF(colours)); i++) {
        to = put_name(to, image->channels == 1 ? "Y" : colours[i]);
        to = put_numbers(to, channel, 4);
    }
    *to++ = 0;
    to = put_attribute(to, "compression", "compression", &compression, 1);
    to = put_attribute(to, "dataWindow", "box2i", window, 16);
    to = put_attribute(to, "displayWindow", "box2i", window, 16);
    to = put_attribute(to, "lineOrder", "lineOrder", zeros, 1);
    to = put_attribute(to, "pixelAspectRatio", "float", &one, 4);
    to = put_attribute(to, "screenWindowCenter", "v2f", zeros, 8);
    to = put_attribute(to, "screenWindowWidth", "float", &one, 4);
    *to++ = 0;
    w->header_size = (uint64_t)(to - header);
    sink_write(w->sink, header, (size_t)w->header_size);
}

/* The channels come one after the other, in the order of their names: B, G, R. */
static bool fill_row(struct encoder *w, uint8_t *to)
{
    const size_t width = w->image.width, channels = w->image.channels;
    const size_t size = sample_traits[w->type].size;
    for (size_t x = 0, count; x < width; x += count, w->taken += count) {
        if (w->taken == w->input.count) {
            w->taken = 0;
            if (!cursor_next(&w->input))
                return false;
        }
        count = at_most(at_most(width - x, SAMPLE_RUN), w->input.count - w->taken);
        const float *last = (const float *)w->input.data + (w->taken + 1) * channels - 1;
        for (size_t i = 0; i < channels; i++) {
            float run[SAMPLE_RUN];
            void *out = to + (i * width + x) * size;
            copy_strided(w->type == F16 ? run : out, 4, last - i, (ptrdiff_t)channels * 4, 4,
                         count);
            if (w->type == F16)
                w->overflowed += samples_to_half(out, run, count);
        }
    }
    if (host_is_big_endian())
        kernels()->swap(to, size, width * channels);
    return true;
}

/* Returns the size of the plain data, or 0 on failure. */
static size_t fill_chunk(struct encoder *w, uint64_t number)
{
    const uint64_t top = number * exr_chunk_rows(w->compression);
    const size_t count = at_most(w->image.height - top, exr_chunk_rows(w->compression));
    for (size_t i = 0; i < count; i++)
        if (w->sink->error || !fill_row(w, w->chunk + LEADER + i * w->row_size))
            return 0;
    const uint32_t leader[] = {(uint32_t)top, (uint32_t)(count * w->row_size)};
    put_numbers(w->chunk, leader, 2);
    return count * w->row_size;
}

static bool write_plain(struct encoder *w)
{
    const uint64_t first = w->header_size + w->chunk_count * OFFSET_SIZE;
    for (uint64_t i = 0; i < w->chunk_count; i++) {
        uint8_t offset[OFFSET_SIZE];
        store64(offset, false, first + i * (LEADER + w->row_size));
        sink_write(w->sink, offset, sizeof offset);
    }
    for (uint64_t i = 0; i < w->chunk_count; i++) {
        if (!fill_chunk(w, i))
            return false;
        sink_write(w->sink, w->chunk, LEADER + w->row_size);
    }
    return true;
}

static void take_packed(void *buffer, const uint8_t *bytes, size_t size)
{
    buffer_append(buffer, bytes, size);
}

/* The even bytes and then the odd ones, each less the one before it and plus 128. */
static void deflate_differences(struct deflater *deflater, const uint8_t *plain, size_t size)
{
    uint8_t run[16 * KIB];
    for (size_t odd = 0; odd < 2; odd++) {
        const uint8_t first = (uint8_t)(odd ? plain[1] - plain[size - 2] + 128 : plain[0]);
        deflater_add(deflater, &first, 1);
        for (size_t done = 1; done < size / 2; done += sizeof run) {
            const uint8_t *before = plain + 2 * (done - 1) + odd;
            const size_t count = at_most(size / 2 - done, sizeof run);
            for (size_t i = 0; i < count; i++)
                run[i] = (uint8_t)(before[2 * i + 2] - before[2 * i] + 128);
            deflater_add(deflater, run, count);
        }
    }
    deflater_finish(deflater);
}

/* No reader takes a chunk that packing has not made smaller. Returns the size with the leader. */
static size_t pack_chunk(struct encoder *w, size_t size, struct deflater *deflater,
                         struct buffer *packed)
{
    packed->size = 0;
    deflate_differences(deflater, w->chunk + LEADER, size);
    if (packed->size >= size || packed->report->failed)
        return LEADER + size;
    store_uint(w->chunk + 4, 4, false, packed->size);
    memcpy(w->chunk + LEADER, packed->data, packed->size);
    return LEADER + packed->size;
}

static bool write_held(struct encoder *w, const struct spool *spool, uint64_t size)
{
    for (uint64_t done = 0; done < size && !w->sink->error; done += SINK_BUFFER) {
        const size_t part = at_most(size - done, SINK_BUFFER);
        char *to = sink_room(w->sink, part);
        if (!spool_read(spool, done, to, part))
            return false;
        sink_commit(w->sink, to + part);
    }
    return true;
}

/* The table precedes the chunks. Unless a file lets it be filled in later, they wait in a spool. */
static bool write_zipped(struct encoder *w)
{
    struct pool *pool = w->input.raster->pool;
    const size_t table_size = (size_t)w->chunk_count * OFFSET_SIZE;
    uint64_t table_at = 0, size = 0;
    const bool reserved = sink_reserve(w->sink, table_size, &table_at);
    const uint64_t most = w->image.height * (LEADER + w->row_size);
    struct spool *spool = reserved ? NULL : spool_new(pool, most);
    uint8_t *table = pool_bytes(pool, table_size);
    struct buffer *packed = buffer_new(pool);
    struct deflater *deflater = deflater_new(pool, take_packed, packed);
    for (size_t i = 0; i < w->chunk_count && !pool->report->failed; i++) {
        const size_t plain = fill_chunk(w, i);
        if (!plain)
            return false;
        const size_t length = pack_chunk(w, plain, deflater, packed);
        if (reserved)
            sink_write(w->sink, w->chunk, length);
        else
            spool_append(spool, w->chunk, length);
        store64(table + i * OFFSET_SIZE, false, w->header_size + table_size + size);
        size += length;
    }
    if (pool->report->failed)
        return false;
    if (reserved)
        sink_write_at(w->sink, table_at, table, table_size);
    else
        sink_write(w->sink, table, table_size);
    return reserved || write_held(w, spool, size);
}

static bool prepare(struct encoder *w, struct raster *raster)
{
    const struct image image = w->image = raster->image;
    const size_t rows_per_chunk = at_most(image.height, exr_chunk_rows(w->compression));
    w->row_size = (size_t)image.width * image.channels * sample_traits[w->type].size;
    w->chunk_count = divide_up(image.height, exr_chunk_rows(w->compression));
    const uint64_t chunk_size = (uint64_t)rows_per_chunk * w->row_size;
    if (chunk_size > INT32_MAX)
        return FAIL(raster_report(raster),
                    "rows of %zu bytes are too long for ZIP; use -compression=none", w->row_size);
    raster = raster_as(raster, F32, host_order(), ROWS_TOP_DOWN);
    /* A large chunk gets its memory only once a pipe has given the pixels. */
    w->input.raster = chunk_size > 4 * MIB ? raster_rewindable(raster) : raster;
    w->chunk = w->input.raster ? pool_bytes(raster->pool, LEADER + chunk_size) : NULL;
    return w->chunk != NULL;
}

bool exr_write(struct output *output, struct raster *raster)
{
    const struct wishes *wishes = settings_of(output->settings, &exr_write_options);
    struct encoder w = {output->sink, .type = wishes->half ? F16 : F32,
                        .compression = wishes->packing == PACKING_ZIP ? EXR_ZIP : EXR_NONE};
    if (raster && output->written)
        return FAIL(raster_report(raster), "an EXR file holds one image; pick one with -image=N");
    raster = raster_opaque_picture(raster, "an RGB file");
    if (!raster || !prepare(&w, raster))
        return false;
    write_header(&w);
    if (!(w.compression == EXR_ZIP ? write_zipped(&w) : write_plain(&w)))
        return false;
    if (w.overflowed)
        report_note(raster_report(raster),
                    "%" PRIu64 " sample%s overflowed to infinity, since half floats end at 65504; "
                    "without -half all are kept",
                    w.overflowed, plural(w.overflowed));
    return !w.sink->error;
}

const struct writer exr_writer = {.write = exr_write, .options = {&exr_write_options}};
