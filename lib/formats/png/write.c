#include "formats/png/png.h"

#include "codecs/checksum.h"
#include "codecs/deflate.h"
#include "formats/png/carried.h"
#include "formats/png/filter.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "writing/storage.h"

#include <inttypes.h>

enum { MARGIN = 8, PIECE = 4096, PROBE = 128, PROBE_EVERY = 2048 };

static void write_chunk(struct sink *sink, const char *name, const uint8_t *data, size_t size)
{
    uint8_t number[4];
    store_uint(number, 4, true, size);
    sink_write(sink, number, 4);
    sink_write(sink, name, 4);
    sink_write(sink, data, size);
    const uint32_t name_crc = crc32_add(CRC32_START, (const uint8_t *)name, 4);
    store_uint(number, 4, true, crc32_add(name_crc, data, size));
    sink_write(sink, number, 4);
}

static void write_data_chunk(void *sink, const uint8_t *data, size_t size)
{
    write_chunk(sink, "IDAT", data, size);
}

/* Only grey has depths below 8. */
static unsigned depth_of(const struct image *image)
{
    const bool is_narrow = image->maxval == 1 || image->maxval == 3 || image->maxval == 15;
    if (is_narrow && image->channels == 1)
        return count_ones(image->maxval);
    return image->maxval > UINT8_MAX ? 16 : 8;
}

static bool write_header(struct sink *sink, const struct raster *raster, bool keeps)
{
    const struct image *image = &raster->image;
    uint8_t header[HEADER_SIZE] = {0};
    store_uint(header, 4, true, image->width);
    store_uint(header + 4, 4, true, image->height);
    header[DEPTH_AT] = (uint8_t)depth_of(image);
    header[COLOUR_TYPE_AT] =
        (uint8_t)((image_colours(image) == 3 ? HAS_COLOUR : 0) | (image->alpha ? HAS_ALPHA : 0));
    const struct buffer *chunks = keeps ? png_restore(image, header, raster->pool) : NULL;
    if (keeps && !chunks)
        return false;
    sink_text(sink, "\x89PNG\r\n\x1a\n");
    write_chunk(sink, "IHDR", header, sizeof header);
    if (keeps && chunks->size)
        sink_write(sink, chunks->data, chunks->size);
    return true;
}

/* Both rows have a pixel's worth of bytes before them. */
static void apply_filter(uint8_t *restrict to, enum filter filter, const uint8_t *row,
                         const uint8_t *above, size_t pixel, size_t size)
{
    const uint8_t *left = row - pixel, *corner = above - pixel;
    if (filter == FILTER_NONE)
        memcpy(to, row, size);
    else if (filter == FILTER_PAETH)
        for (size_t i = 0; i < size; i++)
            to[i] = (uint8_t)(row[i] - paeth(left[i], above[i], corner[i]));
    else if (filter == FILTER_AVERAGE)
        for (size_t i = 0; i < size; i++)
            to[i] = (uint8_t)(row[i] - (left[i] + above[i]) / 2);
    else
        for (size_t i = 0; i < size; i++)
            to[i] = (uint8_t)(row[i] - (filter == FILTER_SUB ? left : above)[i]);
}

/* Of up to PROBE signed bytes. */
static uint16_t sum_of_magnitudes(const uint8_t *bytes, size_t count)
{
    uint16_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const uint8_t negated = (uint8_t)-bytes[i];
        sum = (uint16_t)(sum + (bytes[i] < negated ? bytes[i] : negated));
    }
    return sum;
}

/* The one that leaves the smallest differences. A long row is judged by samples of it. */
static enum filter choose_filter(const uint8_t *row, const uint8_t *above, size_t pixel,
                                 size_t size)
{
    if (size < 16)
        return FILTER_UP;
    const size_t step = size <= PROBE_EVERY ? PROBE : PROBE_EVERY;
    enum filter best = FILTER_NONE;
    uint64_t least = UINT64_MAX;
    for (enum filter filter = FILTER_NONE; filter < FILTERS; filter++) {
        uint64_t cost = 0;
        for (size_t at = 0; at < size && cost < least; at += step) {
            uint8_t probe[PROBE];
            const size_t count = at_most(size - at, PROBE);
            apply_filter(probe, filter, row + at, above + at, pixel, count);
            cost += sum_of_magnitudes(probe, count);
        }
        best = cost < least ? filter : best;
        least = cost < least ? cost : least;
    }
    return best;
}

struct encoder {
    struct deflater *deflater;
    struct buffer *row, *above; /* each starts with MARGIN zeros, and grows as pixels arrive */
    size_t pixel, row_size;
    unsigned depth;
};

/* In place, with the first sample in the top bits. Returns how many bytes they take. */
static size_t pack_row(uint8_t *row, size_t count, unsigned depth)
{
    size_t size = 0;
    for (size_t i = 0; i < count; size++) {
        unsigned byte = 0;
        for (unsigned used = 0; used < 8; used += depth)
            byte = byte << depth | (i < count ? row[i++] : 0U);
        row[size] = (uint8_t)byte;
    }
    return size;
}

static bool encode_row(struct encoder *e)
{
    uint8_t *row = e->row->data + MARGIN;
    const size_t size = e->depth < 8 ? pack_row(row, e->row_size, e->depth) : e->row_size;
    if (e->above->size == MARGIN) {
        void *zeros = buffer_extend(e->above, e->row_size);
        if (!zeros)
            return false;
        memset(zeros, 0, e->row_size);
    }
    const uint8_t *above = e->above->data + MARGIN;
    const enum filter filter = choose_filter(row, above, e->pixel, size);
    uint8_t filtered[1 + PIECE];
    filtered[0] = (uint8_t)filter;
    for (size_t at = 0; at < size; at += PIECE) {
        const size_t count = at_most(size - at, PIECE);
        apply_filter(filtered + 1, filter, row + at, above + at, e->pixel, count);
        deflater_add(e->deflater, filtered + (at != 0), count + (at == 0));
    }
    struct buffer *spare = e->above;
    e->above = e->row;
    e->row = spare;
    e->row->size = MARGIN;
    return true;
}

static bool encode(struct sink *sink, struct raster *raster, bool keeps)
{
    static const uint8_t margin[MARGIN];
    const size_t pixel = image_pixel_size(&raster->image);
    struct encoder e = {deflater_new(raster->pool, write_data_chunk, sink),
                        buffer_new(raster->pool),
                        buffer_new(raster->pool),
                        pixel,
                        pixel * raster->image.width,
                        depth_of(&raster->image)};
    if (!e.deflater || !e.row || !e.above || !buffer_append(e.row, margin, MARGIN) ||
        !buffer_append(e.above, margin, MARGIN) || !write_header(sink, raster, keeps))
        return false;
    for (struct cursor c = {.raster = raster}; !sink->error && cursor_next(&c);) {
        for (size_t at = 0, part; at < c.count * pixel; at += part) {
            part = at_most(c.count * pixel - at, MARGIN + e.row_size - e.row->size);
            if (!buffer_append(e.row, (const uint8_t *)c.data + at, part) ||
                (e.row->size == MARGIN + e.row_size && !encode_row(&e)))
                return false;
        }
    }
    if (raster_report(raster)->failed)
        return false;
    deflater_finish(e.deflater);
    write_chunk(sink, "IEND", margin, 0);
    return !sink->error;
}

static void note_odd_maxval(const struct raster *raster)
{
    const uint32_t white = (1U << depth_of(&raster->image)) - 1;
    if (raster->image.maxval != white)
        report_note(raster_report(raster),
                    "PNG has no maxval %" PRIu32 ", so the levels are written as they are, with "
                    "white at %" PRIu32 "; -maxval=%" PRIu32 " rescales them",
                    raster->image.maxval, white, white);
}

bool png_write(struct output *output, struct raster *raster)
{
    raster = raster_picture(raster, "PNG");
    if (raster && output->written) {
        report_note(raster_report(raster), "a PNG holds one image, so only the first was written; "
                                           "-image=N picks another, from one input");
        return raster_drain(raster);
    }
    const unsigned types = TYPE_BIT(U8) | TYPE_BIT(U16);
    if (raster && output_keeps(output)) {
        const struct storage storage = {
            .name = "PNG", .types = types, .marked_types = raster->image.alpha ? 0 : types};
        raster = output_stored(output, raster, &storage);
    }
    if (!raster)
        return false;
    note_odd_maxval(raster);
    raster = raster_as(raster, level_type(raster->image.maxval), BYTES_BIG, ROWS_TOP_DOWN);
    return raster && encode(output->sink, raster, output_keeps(output));
}

const struct writer png_writer = {.write = png_write};
