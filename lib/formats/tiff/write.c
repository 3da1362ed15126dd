/* Each page is its pixels, the values that are too long for their entries, and the entries. */
#include "formats/tiff/like.h"
#include "formats/tiff/tiff.h"
#include "raster/channels.h"
#include "raster/convert.h"

#include <inttypes.h>

#define STRIP_SIZE (256 * KIB)
enum { OWN_TAGS = 11 };

/* Its values are the bytes, if it has any; else they go up by `step`, but for the last. */
struct tag_values {
    struct tiff_copy is;
    uint64_t first, step, last;
};

struct layout {
    struct tag_values fields[OWN_TAGS + LIKE_TAGS_MAX];
    size_t count;
    uint64_t values_at, directory, end;
};

static size_t offset_size(const struct tiff_writer *writer)
{
    return writer->big ? 8 : 4;
}

static void add(struct layout *layout, enum tiff_tag tag, enum tiff_type type, uint64_t count,
                uint64_t value)
{
    layout->fields[layout->count++] =
        (struct tag_values){{tag, type, count, NULL}, value, 0, value};
}

static uint64_t padded_size(const struct tag_values *field)
{
    return 4 * divide_up(field->is.count * tiff_type_size(field->is.type), 4);
}

static void add_strips(struct layout *layout, const struct tiff_writer *writer,
                       const struct image *image)
{
    const enum tiff_type type = writer->big ? TYPE_LONG8 : TYPE_LONG;
    const uint64_t row = image->width * image_pixel_size(image);
    const uint64_t strip_rows = at_most(image->height, (size_t)divide_up(STRIP_SIZE, row));
    const uint64_t count = divide_up(image->height, strip_rows), size = strip_rows * row;
    const uint64_t before_last = (count - 1) * size;
    layout->fields[layout->count++] = (struct tag_values){
        {TAG_STRIP_OFFSETS, type, count, NULL}, writer->at, size, writer->at + before_last};
    add(layout, TAG_SAMPLES, TYPE_SHORT, 1, image->channels);
    add(layout, TAG_STRIP_ROWS, TYPE_LONG, 1, strip_rows);
    layout->fields[layout->count++] = (struct tag_values){
        {TAG_STRIP_SIZES, type, count, NULL}, size, 0, image_size(image) - before_last};
}

/* A classic directory's count takes 2 bytes, so 2 more follow it, to keep the pixels aligned. */
static void plan(struct layout *layout, const struct tiff_writer *writer, const struct image *image)
{
    const size_t word = offset_size(writer);
    layout->count = 0;
    add(layout, TAG_WIDTH, TYPE_LONG, 1, image->width);
    add(layout, TAG_HEIGHT, TYPE_LONG, 1, image->height);
    add(layout, TAG_BITS, TYPE_SHORT, image->channels, 32);
    add(layout, TAG_COMPRESSION, TYPE_SHORT, 1, 1);
    add(layout, TAG_PHOTOMETRIC, TYPE_SHORT, 1, image->channels == 1 ? 1 : 2);
    add_strips(layout, writer, image);
    add(layout, TAG_PLANAR, TYPE_SHORT, 1, 1);
    add(layout, TAG_SAMPLE_FORMAT, TYPE_SHORT, image->channels, 3);
    for (size_t i = 0; writer->like && i < writer->like->count; i++)
        layout->fields[layout->count++] = (struct tag_values){.is = writer->like->tags[i]};
    layout->directory = layout->values_at = writer->at + image_size(image);
    for (size_t i = 0; i < layout->count; i++)
        if (padded_size(&layout->fields[i]) > word)
            layout->directory += padded_size(&layout->fields[i]);
    layout->end = layout->directory + layout->count * (4 + 2 * word) + 2 * word;
}

static void put(struct sink *sink, size_t size, uint64_t value)
{
    uint8_t bytes[8];
    store_uint(bytes, size, false, value);
    sink_write(sink, bytes, size);
}

static void put_values(struct sink *sink, const struct tag_values *field, uint64_t room)
{
    const size_t size = tiff_type_size(field->is.type), count = (size_t)field->is.count;
    if (field->is.bytes)
        sink_write(sink, field->is.bytes, count * size);
    for (size_t i = 0; !field->is.bytes && i < count; i++)
        put(sink, size, i + 1 < count ? field->first + i * field->step : field->last);
    sink_repeat(sink, 0, (size_t)room - count * size);
}

/* All but its last field, which waits for the next image. */
static void put_directory(struct sink *sink, const struct layout *layout, size_t word)
{
    const struct tag_values *end = layout->fields + layout->count;
    for (const struct tag_values *field = layout->fields; field < end; field++)
        if (padded_size(field) > word)
            put_values(sink, field, padded_size(field));
    put(sink, word == 8 ? 8 : 2, layout->count);
    uint64_t at = layout->values_at;
    for (const struct tag_values *field = layout->fields; field < end; field++) {
        put(sink, 2, field->is.tag);
        put(sink, 2, field->is.type);
        put(sink, word, field->is.count);
        if (padded_size(field) > word) {
            put(sink, word, at);
            at += padded_size(field);
        } else {
            put_values(sink, field, word);
        }
    }
}

static void end_chain(struct output *output)
{
    put(output->sink, offset_size(output->state), 0);
}

static void choose_kind(struct tiff_writer *writer, const struct image *image, uint64_t pixels_left)
{
    struct layout layout;
    writer->at = 8;
    plan(&layout, writer, image);
    writer->big |=
        size_add(layout.end, size_mul(pixels_left, image_pixel_size(image))) > UINT32_MAX;
    writer->at = 2 * offset_size(writer);
}

static bool check_fit(const struct tiff_writer *writer, const struct layout *layout,
                      const struct raster *raster)
{
    const struct tiff_like *like = writer->like;
    const struct image *image = &raster->image;
    if (like && (like->width != image->width || like->height != image->height))
        return FAIL(raster_report(raster),
                    "the image is %" PRIu32 "x%" PRIu64
                    ", but the georeferencing of -like is for %" PRIu64 "x%" PRIu64,
                    image->width, image->height, like->width, like->height);
    return writer->big || layout->end <= UINT32_MAX ||
           FAIL(raster_report(raster),
                "the stream has outgrown the 4 GiB of a classic TIFF; give -bigtiff");
}

bool tiff_write(struct output *output, struct raster *raster)
{
    struct tiff_writer *writer = output->state;
    struct sink *sink = output->sink;
    raster = raster_as(raster_opaque_picture(raster, "grey or RGB TIFF"), F32, BYTES_LITTLE,
                       ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const bool first = !writer->at;
    if (first)
        choose_kind(writer, &raster->image, output->pixels_to_come);
    struct layout layout;
    plan(&layout, writer, &raster->image);
    if (!check_fit(writer, &layout, raster))
        return false;
    const size_t word = offset_size(writer);
    if (first)
        sink_write(sink, writer->big ? "II+\0\10\0\0" : "II*", word);
    put(sink, word, layout.directory);
    sink_repeat(sink, 0, first || writer->big ? 0 : 2);
    output->finish = NULL;
    if (!raster_write(raster, sink))
        return false;
    put_directory(sink, &layout, word);
    writer->at = layout.end;
    output->finish = end_chain;
    return true;
}

const struct writer tiff_writer = {.write = tiff_write};
