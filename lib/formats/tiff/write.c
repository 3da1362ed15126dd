/*
 * An array is written as the offset of its first directory, the pixels of all its pages, and then
 * their directories. ImageJ needs the pixels of a stack to adjoin in this way. The offset of
 * compressed pixels' end is filled in afterwards in a file; for a pipe they wait in a spool.
 */
#include "formats/gzip/gzip.h"
#include "formats/tiff/compress.h"
#include "formats/tiff/gdal.h"
#include "formats/tiff/geo.h"
#include "formats/tiff/header.h"
#include "formats/tiff/kept.h"
#include "formats/tiff/tiff.h"
#include "io/spool.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "raster/order.h"
#include "writing/like.h"
#include "writing/storage.h"

#include <math.h>

#define STRIP_SIZE (256 * KIB)
enum { TILE_SIDE = 256, TILE_SIDE_STEP = 16 };

struct request {
    bool big, deflate;
};

static bool take_compression(const struct argument *argument)
{
    size_t place = 0;
    const bool is_known = option_word(argument, &place);
    *(bool *)argument->target = place == 1;
    return is_known;
}

static const struct option rows[] = {
    {"compression", "none|deflate", "plain strips, or compressed tiles (none)", take_compression,
     .at = offsetof(struct request, deflate)},
    {"bigtiff", NULL, "write BigTIFF, as a piped stream of over 4 GiB needs", option_flag,
     .at = offsetof(struct request, big)},
};
static const struct option_group own_options = {OPTIONS(rows, struct request, 0)};

/* The array that is being written. All that it points to is in the writer's pool. */
struct array {
    struct stack_layout layout;
    struct image page; /* the size and type of each */
    struct blocking blocking;
    uint64_t blocks;        /* of each page */
    struct tiff_tags *tags; /* of the first page; the two tables of blocks have no values yet */
    bool awaits_nan;        /* NaN is to be its no-data value, if any sample is that */
    /* If it is compressed: */
    struct buffer *ends; /* a uint64_t for each block, counted from the start of the pixels */
    uint64_t size;       /* of the pixels so far */
    struct spool *spool; /* has them, unless the link to the first directory can wait in a file */
    uint64_t link_at;
};

struct file_writer {
    struct pool pool;
    struct sink *sink;
    bool deflate;
    size_t word;      /* the size of an offset */
    uint64_t at;      /* where the array's pixels start; 0 before the first */
    bool awaits_link; /* the last directory has been written but for the offset of the next */
    bool is_sealed;   /* the first description tells of the whole file */
    struct array array;
};

static uint64_t padded(uint64_t size)
{
    return 4 * divide_up(size, 4);
}

static void put_number(struct sink *sink, size_t size, uint64_t value)
{
    uint8_t bytes[8];
    store_uint(bytes, size, false, value);
    sink_write(sink, bytes, size);
}

static void finish(struct output *output)
{
    struct file_writer *writer = output->state;
    if (writer->awaits_link)
        put_number(output->sink, writer->word, 0);
    pool_clear(&writer->pool);
}

static uint32_t tile_side(uint64_t length, uint32_t most)
{
    return (uint32_t)at_most(TILE_SIDE_STEP * divide_up(length, TILE_SIDE_STEP), most);
}

/* ImageJ reads no tiles, and no predictor under Deflate. */
static struct blocking choose_blocking(const struct array *array, bool deflate)
{
    const struct image *page = &array->page;
    const size_t pixel = image_pixel_size(page);
    if (!deflate || array->layout.style == STYLE_IMAGEJ) {
        const size_t rows_in_strip = (size_t)divide_up(STRIP_SIZE, page->width * pixel);
        return (struct blocking){false, page->width, (uint32_t)at_most(page->height, rows_in_strip),
                                 PREDICT_NOTHING};
    }
    uint32_t side = TILE_SIDE;
    while (side > TILE_SIDE_STEP && (uint64_t)side * side * pixel > MIB)
        side /= 2;
    const unsigned predictor = tags_find(array->tags, TAG_COLOUR_MAP) ? PREDICT_NOTHING
                               : sample_traits[page->type].is_float   ? PREDICT_FLOATS
                                                                      : PREDICT_INTEGERS;
    return (struct blocking){true, tile_side(page->width, side), tile_side(page->height, side),
                             predictor};
}

/* The tables of the blocks' offsets and sizes. Their values may be NULL, to measure the tags. */
static void set_tables(struct file_writer *writer, const uint8_t *offsets, const uint8_t *sizes)
{
    const struct array *array = &writer->array;
    const unsigned type = writer->word == 8 ? TYPE_LONG8 : TYPE_LONG;
    const bool tiled = array->blocking.tiled;
    tags_set(array->tags, &(struct tiff_field){tiled ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS, type,
                                               array->blocks, offsets, NULL});
    tags_set(array->tags, &(struct tiff_field){tiled ? TAG_TILE_SIZES : TAG_STRIP_SIZES, type,
                                               array->blocks, sizes, NULL});
}

static void set_layout_tags(const struct array *array, bool deflate)
{
    struct tiff_tags *tags = array->tags;
    const struct image *page = &array->page;
    const struct sample_traits *type = &sample_traits[page->type];
    const unsigned format = type->is_float ? FLOAT : type->min < 0 ? SIGNED : UNSIGNED;
    const struct blocking *blocking = &array->blocking;
    tags_set_integers(tags, TAG_WIDTH, TYPE_LONG, 1, page->width);
    tags_set_integers(tags, TAG_HEIGHT, TYPE_LONG, 1, page->height);
    tags_set_integers(tags, TAG_BITS, TYPE_SHORT, page->channels, 8 * type->size);
    tags_set_integers(tags, TAG_COMPRESSION, TYPE_SHORT, 1,
                      deflate ? COMPRESSION_DEFLATE : COMPRESSION_NONE);
    tags_set_integers(tags, TAG_SAMPLES, TYPE_SHORT, 1, page->channels);
    tags_set_integers(tags, TAG_PLANAR, TYPE_SHORT, 1, 1);
    tags_set_integers(tags, TAG_SAMPLE_FORMAT, TYPE_SHORT, page->channels, format);
    tags_set_integers(tags, blocking->tiled ? TAG_TILE_ROWS : TAG_STRIP_ROWS, TYPE_LONG, 1,
                      blocking->rows);
    if (blocking->tiled)
        tags_set_integers(tags, TAG_TILE_WIDTH, TYPE_LONG, 1, blocking->width);
    if (blocking->predictor != PREDICT_NOTHING)
        tags_set_integers(tags, TAG_PREDICTOR, TYPE_SHORT, 1, blocking->predictor);
}

/* Returns whether NaN is to be the no-data value only if some sample turns out to be that. */
static bool set_nodata(struct tiff_tags *tags, const struct output *output,
                       const struct image *image, const struct tiff_tags *header)
{
    const bool is_float = sample_traits[image->type].is_float, is_kept = output_keeps(output);
    const bool expects_holes = image->holes == HOLES_WERE_MARKED ||
                               tags_find(header, TAG_GDAL_NODATA) ||
                               place_has_coordinates(&description_of(image)->place);
    if (image->holes == HOLES_MARKED)
        gdal_write_nodata(tags, image->type, image->nodata);
    else if (is_float && (output->like || (is_kept && expects_holes)))
        gdal_write_nodata(tags, image->type, NAN);
    return is_float && is_kept && !tags_find(tags, TAG_GDAL_NODATA);
}

static bool plan_array(struct file_writer *writer, const struct output *output,
                       const struct image *image)
{
    struct array *array = &writer->array;
    const bool is_kept = output_keeps(output);
    pool_clear(&writer->pool);
    *array = (struct array){.layout.pages = 1, .page = *image, .tags = tags_new(&writer->pool)};
    const struct tiff_tags *header =
        tiff_parse_header(&description_of(image)->header, &writer->pool);
    if (!array->tags || !header)
        return false;
    tiff_put_place(array->tags, image, is_kept);
    if (is_kept) {
        array->layout = stack_lay_out(image, header, !writer->at);
        tiff_put_kept(array->tags, image, header, &array->layout);
    } else {
        tags_set_integers(array->tags, TAG_PHOTOMETRIC, TYPE_SHORT, 1,
                          image->channels == 1 ? MIN_IS_BLACK : RGB);
    }
    if (array->layout.has_channel_pages)
        array->page.channels = 1;
    array->awaits_nan = set_nodata(array->tags, output, image, header);
    array->blocking = choose_blocking(array, writer->deflate);
    array->blocks = divide_up(image->width, array->blocking.width) *
                    divide_up(image->height, array->blocking.rows);
    set_layout_tags(array, writer->deflate);
    return !writer->pool.report->failed;
}

/* Where the array ends at most, if its pixels take so many bytes. */
static uint64_t end_of_array(const struct file_writer *writer, uint64_t pixels_size)
{
    const struct array *array = &writer->array;
    const size_t nodata = array->awaits_nan ? tiff_entry_size(writer->word) : 0;
    const uint64_t directory = tags_size(array->tags, writer->word) + nodata;
    return size_add(writer->at + padded(pixels_size), size_mul(array->layout.pages, directory));
}

static bool check_fit(const struct file_writer *writer, uint64_t pixels_size)
{
    return writer->word == 8 || end_of_array(writer, pixels_size) <= UINT32_MAX ||
           FAIL(writer->pool.report,
                "the stream has outgrown the 4 GiB of a classic TIFF; give -bigtiff");
}

/* If it is compressed, this allows for padding, and for noise that comes out a little larger. */
static uint64_t most_pixels_size(const struct file_writer *writer)
{
    const struct array *array = &writer->array;
    const struct blocking *blocking = &array->blocking;
    const uint64_t block =
        size_mul((uint64_t)blocking->width * blocking->rows, image_pixel_size(&array->page));
    const uint64_t page = writer->deflate ? size_mul(array->blocks, block + block / 64 + KIB)
                                          : image_size(&array->page);
    return size_mul(page, array->layout.pages);
}

static void start_file(struct file_writer *writer, const struct output *output,
                       const struct image *image)
{
    const struct request *request = settings_of(output->settings, &own_options);
    const uint64_t later = size_mul(output->pixels_to_come, image_pixel_size(image));
    const uint64_t own = most_pixels_size(writer);
    const uint64_t all = size_add(own / cube_planes(&description_of(image)->cube), later);
    writer->word = 4;
    writer->at = 8;
    set_tables(writer, NULL, NULL);
    if (request->big || end_of_array(writer, own > all ? own : all) > UINT32_MAX)
        writer->word = 8;
    writer->at = 2 * writer->word;
    sink_write(writer->sink, writer->word == 8 ? "II+\0\10\0\0" : "II*", writer->word);
}

/* A classic directory's count takes 2 bytes, so 2 more follow it, to keep what is next aligned. */
static void put_link_padding(struct file_writer *writer)
{
    sink_repeat(writer->sink, 0, writer->awaits_link && writer->word == 4 ? 2 : 0);
    writer->awaits_link = false;
}

/* The offset of the directory whose long values start at `at`. */
static uint64_t link_to(const struct file_writer *writer, uint64_t at)
{
    return at + tags_values_size(writer->array.tags, writer->word);
}

static void put_link(struct file_writer *writer, uint64_t at)
{
    put_number(writer->sink, writer->word, link_to(writer, at));
    put_link_padding(writer);
}

static bool start_array(struct file_writer *writer, const struct output *output,
                        const struct image *image)
{
    struct array *array = &writer->array;
    if (!plan_array(writer, output, image))
        return false;
    if (writer->is_sealed)
        report_note(writer->pool.report,
                    "the file's description tells only of the first stack, so other programs may "
                    "not show the images after it; -image picks one stack");
    writer->is_sealed = array->layout.style == STYLE_OME ||
                        (array->layout.style == STYLE_IMAGEJ && array->layout.pages > 1);
    if (!writer->at)
        start_file(writer, output, image);
    set_tables(writer, NULL, NULL);
    if (!writer->deflate) {
        array->size = most_pixels_size(writer);
        if (!check_fit(writer, array->size))
            return false;
        put_link(writer, writer->at + padded(array->size));
        return true;
    }
    array->ends = buffer_new(&writer->pool);
    if (sink_reserve(writer->sink, writer->word, &array->link_at))
        put_link_padding(writer);
    else
        array->spool = spool_new(&writer->pool, most_pixels_size(writer));
    return !writer->pool.report->failed;
}

static bool take_block(void *context, const uint8_t *bytes, size_t size)
{
    struct file_writer *writer = context;
    struct array *array = &writer->array;
    array->size += size;
    if (!check_fit(writer, array->size) ||
        !buffer_append(array->ends, &array->size, sizeof array->size))
        return false;
    if (array->spool)
        return spool_append(array->spool, bytes, size);
    sink_write(writer->sink, bytes, size);
    return !writer->sink->error;
}

static bool put_pages(struct file_writer *writer, struct raster *raster)
{
    const struct array *array = &writer->array;
    if (!writer->deflate)
        return array->layout.has_channel_pages ? raster_write_planes(raster, writer->sink)
                                               : raster_write(raster, writer->sink);
    if (!array->layout.has_channel_pages)
        return tiff_compress(raster, &array->blocking, take_block, writer);
    raster = raster_rewindable(raster);
    for (uint32_t number = 1; raster && number <= raster->image.channels; number++) {
        struct raster *page = raster_channel(raster, number);
        if (!page || !tiff_compress(page, &array->blocking, take_block, writer))
            return false;
    }
    return raster != NULL;
}

/* Writes the link that had to wait for the size of the compressed pixels. */
static bool put_late_link(struct file_writer *writer, uint64_t at)
{
    const struct array *array = &writer->array;
    if (!array->spool) {
        uint8_t link[8];
        store_uint(link, writer->word, false, link_to(writer, at));
        sink_write_at(writer->sink, array->link_at, link, writer->word);
        return true;
    }
    put_link(writer, at);
    for (uint64_t done = 0; done < array->size && !writer->sink->error; done += SINK_BUFFER) {
        const size_t part = at_most(array->size - done, SINK_BUFFER);
        char *room = sink_room(writer->sink, part);
        if (!spool_read(array->spool, done, room, part))
            return false;
        sink_commit(writer->sink, room + part);
    }
    return true;
}

/* Where a block of a page starts among the pixels. One past a page's last gives that one's end. */
static uint64_t offset_of_block(const struct array *array, uint64_t page, uint64_t block)
{
    if (array->ends) {
        const uint64_t number = page * array->blocks + block;
        return number ? ((const uint64_t *)array->ends->data)[number - 1] : 0;
    }
    const uint64_t row_size = array->page.width * image_pixel_size(&array->page);
    const uint64_t row = at_most(block * array->blocking.rows, (size_t)array->page.height);
    return page * image_size(&array->page) + row * row_size;
}

/* Writes all but the last one's link, which waits for the next array. */
static bool put_directories(struct file_writer *writer, uint64_t at)
{
    const struct array *array = &writer->array;
    const size_t word = writer->word;
    uint8_t *offsets = pool_bytes(&writer->pool, array->blocks * word);
    uint8_t *sizes = pool_bytes(&writer->pool, array->blocks * word);
    struct buffer *bytes = buffer_new(&writer->pool);
    if (!offsets || !sizes || !bytes)
        return false;
    set_tables(writer, offsets, sizes);
    for (uint64_t i = 0; i < array->layout.pages && !writer->sink->error; i++) {
        const uint64_t page = stack_page_at(&array->layout, i);
        for (size_t block = 0; block < array->blocks; block++) {
            const uint64_t start = offset_of_block(array, page, block);
            const uint64_t size = offset_of_block(array, page, block + 1) - start;
            store_uint(offsets + block * word, word, false, writer->at + start);
            store_uint(sizes + block * word, word, false, size);
        }
        bytes->size = 0;
        tags_append(array->tags, bytes, at, word);
        if (writer->pool.report->failed)
            return false;
        if (i)
            put_link(writer, at);
        sink_write(writer->sink, bytes->data, bytes->size);
        writer->awaits_link = true;
        at += tags_size(array->tags, word);
        tags_remove(array->tags, TAG_DESCRIPTION);
    }
    writer->at = at;
    return true;
}

static bool end_array(struct file_writer *writer)
{
    const uint64_t size = writer->array.size, end = writer->at + padded(size);
    if (writer->deflate && !put_late_link(writer, end))
        return false;
    sink_repeat(writer->sink, 0, (size_t)(padded(size) - size));
    return put_directories(writer, end);
}

struct nan_watch {
    struct raster raster;
    struct array *array;
};

static bool any_nan(const void *samples, enum sample_type type, size_t count)
{
    enum { HALF_INFINITY = 0x7c00, HALF_MAGNITUDE = 0x7fff };
    unsigned found = 0;
    if (type == F16)
        for (size_t i = 0; i < count; i++)
            found |= (((const uint16_t *)samples)[i] & HALF_MAGNITUDE) > HALF_INFINITY;
    else if (type == F32)
        for (size_t i = 0; i < count; i++)
            found |= isnan(((const float *)samples)[i]) != 0;
    else
        for (size_t i = 0; i < count; i++)
            found |= isnan(((const double *)samples)[i]) != 0;
    return found;
}

/* "nan" fits in its entry, so adding the tag moves no directory that has been linked to. */
static bool apply_watch(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    struct array *array = ((struct nan_watch *)raster)->array;
    if (array->awaits_nan && any_nan(from, raster->image.type, count * raster->image.channels)) {
        gdal_write_nodata(array->tags, raster->image.type, NAN);
        array->awaits_nan = false;
    }
    return !raster_report(raster)->failed;
}

static struct raster *watch_for_nan(struct raster *raster, struct array *array)
{
    if (!array->awaits_nan)
        return raster;
    struct nan_watch *watch =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *watch, apply_watch);
    if (watch)
        watch->array = array;
    return (struct raster *)watch;
}

static struct raster *as_stored(struct output *output, struct raster *raster)
{
    const unsigned types = ALL_TYPES_BUT_HALF | TYPE_BIT(F16);
    const bool is_bare = geo_is_bare_grid(&description_of(&raster->image)->place);
    const struct storage storage = {"TIFF", types, types, true, is_bare ? NULL : "tiff"};
    if (!output_keeps(output))
        raster = raster_opaque_picture(raster, "grey or RGB TIFF");
    return output_stored(output, raster, &storage);
}

static bool write_plane(struct output *output, struct raster *raster)
{
    raster = raster ? as_stored(output, raster) : NULL;
    struct file_writer *writer =
        raster ? output_state(output, sizeof *writer, raster_report(raster)) : NULL;
    if (!writer)
        return false;
    output->finish = finish;
    writer->pool.report = raster_report(raster);
    writer->sink = output->sink;
    writer->deflate =
        ((const struct request *)settings_of(output->settings, &own_options))->deflate;
    const struct image *image = &raster->image;
    const bool is_first = !output_keeps(output) || !description_of(image)->cube.plane;
    if (is_first && !start_array(writer, output, image))
        return false;
    raster = raster_as(watch_for_nan(raster, &writer->array), image->type,
                       writer->deflate ? host_order() : BYTES_LITTLE, ROWS_TOP_DOWN);
    return raster && put_pages(writer, raster) && (output->planes_left || end_array(writer));
}

const struct writer tiff_writer = {
    .write = write_plane,
    .options = {&like_options, &storage_options, &own_options},
    .like = &(const struct like_rules){.formats = FORMATS(&tiff_format, &gzip_format)},
};
