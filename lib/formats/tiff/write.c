/*
 * An array is written as the offset of its first directory, the pixels of all its pages, and then
 * their directories. ImageJ needs the pixels of a stack to adjoin in this way. The offset of
 * compressed pixels' end is filled in afterwards in a file; for a pipe they wait in a spool.
 */
#include "formats/gzip/gzip.h"
#include "formats/tiff/array.h"
#include "formats/tiff/geo.h"
#include "formats/tiff/tiff.h"
#include "io/spool.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "raster/order.h"
#include "writing/like.h"
#include "writing/storage.h"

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

/* The pixels of the array that is being written. */
struct pixels {
    uint64_t size; /* if they are compressed, so far */
    /* The rest are for compressed ones. */
    struct buffer *ends; /* a uint64_t for each block, counted from the start of the pixels */
    struct spool *spool; /* has them, unless the link to the first directory can wait in a file */
    uint64_t link_at;
};

struct file_writer {
    struct pool pool; /* lasts as long as the array */
    struct sink *sink;
    bool deflate;
    size_t word;      /* the size of an offset */
    uint64_t at;      /* where the array's pixels start; 0 before the first */
    bool awaits_link; /* the last directory has been written but for the offset of the next */
    bool is_sealed;   /* the first description tells of the whole file */
    struct tiff_array array;
    struct pixels pixels;
};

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

/* The tables of the blocks' offsets and sizes. Their values may be NULL, to measure the tags. */
static void set_tables(struct file_writer *writer, const uint8_t *offsets, const uint8_t *sizes)
{
    const struct tiff_array *array = &writer->array;
    const unsigned type = writer->word == 8 ? TYPE_LONG8 : TYPE_LONG;
    const bool tiled = array->blocking.tiled;
    tags_set(array->tags, &(struct tiff_field){tiled ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS, type,
                                               array->blocks, offsets, NULL});
    tags_set(array->tags, &(struct tiff_field){tiled ? TAG_TILE_SIZES : TAG_STRIP_SIZES, type,
                                               array->blocks, sizes, NULL});
}

/* Where the array ends at most, if its pixels take so many bytes. */
static uint64_t end_of_array(const struct file_writer *writer, uint64_t pixels_size)
{
    const struct tiff_array *array = &writer->array;
    const size_t nodata = array->awaits_nan ? tiff_entry_size(writer->word) : 0;
    const uint64_t directory = tags_size(array->tags, writer->word) + nodata;
    return size_add(writer->at + tiff_padded(pixels_size),
                    size_mul(array->layout.pages, directory));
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
    const struct tiff_array *array = &writer->array;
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
    struct tiff_array *array = &writer->array;
    pool_clear(&writer->pool);
    writer->pixels = (struct pixels){0};
    if (!tiff_plan_array(array, output, image, writer->deflate, &writer->pool))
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
        writer->pixels.size = most_pixels_size(writer);
        if (!check_fit(writer, writer->pixels.size))
            return false;
        put_link(writer, writer->at + tiff_padded(writer->pixels.size));
        return true;
    }
    writer->pixels.ends = buffer_new(&writer->pool);
    if (sink_reserve(writer->sink, writer->word, &writer->pixels.link_at))
        put_link_padding(writer);
    else
        writer->pixels.spool = spool_new(&writer->pool, most_pixels_size(writer));
    return !writer->pool.report->failed;
}

static bool take_block(void *context, const uint8_t *bytes, size_t size)
{
    struct file_writer *writer = context;
    writer->pixels.size += size;
    if (!check_fit(writer, writer->pixels.size) ||
        !buffer_append(writer->pixels.ends, &writer->pixels.size, sizeof writer->pixels.size))
        return false;
    if (writer->pixels.spool)
        return spool_append(writer->pixels.spool, bytes, size);
    sink_write(writer->sink, bytes, size);
    return !writer->sink->error;
}

static bool put_pages(struct file_writer *writer, struct raster *raster)
{
    const struct tiff_array *array = &writer->array;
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
    if (!writer->pixels.spool) {
        uint8_t link[8];
        store_uint(link, writer->word, false, link_to(writer, at));
        sink_write_at(writer->sink, writer->pixels.link_at, link, writer->word);
        return true;
    }
    put_link(writer, at);
    return spool_write(writer->pixels.spool, 0, writer->pixels.size, writer->sink);
}

/* Where a block of a page starts among the pixels. One past a page's last gives that one's end. */
static uint64_t offset_of_block(const struct file_writer *writer, uint64_t page, uint64_t block)
{
    const struct tiff_array *array = &writer->array;
    if (writer->pixels.ends) {
        const uint64_t number = page * array->blocks + block;
        return number ? ((const uint64_t *)writer->pixels.ends->data)[number - 1] : 0;
    }
    const uint64_t row_size = array->page.width * image_pixel_size(&array->page);
    const uint64_t row = at_most(block * array->blocking.rows, (size_t)array->page.height);
    return page * image_size(&array->page) + row * row_size;
}

/* Writes all but the last one's link, which waits for the next array. */
static bool put_directories(struct file_writer *writer, uint64_t at)
{
    const struct tiff_array *array = &writer->array;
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
            const uint64_t start = offset_of_block(writer, page, block);
            const uint64_t size = offset_of_block(writer, page, block + 1) - start;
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
    const uint64_t size = writer->pixels.size, end = writer->at + tiff_padded(size);
    if (writer->deflate && !put_late_link(writer, end))
        return false;
    sink_repeat(writer->sink, 0, (size_t)(tiff_padded(size) - size));
    return put_directories(writer, end);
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
    raster = raster_as(tiff_watch_for_nan(raster, &writer->array), image->type,
                       writer->deflate ? host_order() : BYTES_LITTLE, ROWS_TOP_DOWN);
    return raster && put_pages(writer, raster) && (output->planes_left || end_array(writer));
}

const struct writer tiff_writer = {
    .write = write_plane,
    .options = {&like_options, &storage_options, &own_options},
    .like = &(const struct like_rules){.formats = FORMATS(&tiff_format, &gzip_format)},
};
