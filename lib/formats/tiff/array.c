#include "formats/tiff/array.h"

#include "formats/tiff/gdal.h"
#include "formats/tiff/header.h"
#include "formats/tiff/kept.h"
#include "raster/convert.h"

#include <math.h>

#define STRIP_SIZE (256 * KIB)
enum { TILE_SIDE = 256, TILE_SIDE_STEP = 16 };

static uint32_t tile_side(uint64_t length, uint32_t most)
{
    return (uint32_t)at_most(TILE_SIDE_STEP * divide_up(length, TILE_SIDE_STEP), most);
}

/* ImageJ reads no tiles, and no predictor under Deflate. */
static struct blocking choose_blocking(const struct tiff_array *array, bool deflate)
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

static void set_layout_tags(const struct tiff_array *array, bool deflate)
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

bool tiff_plan_array(struct tiff_array *array, const struct output *output,
                     const struct image *image, bool deflate, struct pool *pool)
{
    const bool is_kept = output_keeps(output);
    *array = (struct tiff_array){.layout.pages = 1, .page = *image, .tags = tags_new(pool)};
    const struct tiff_tags *header = tiff_parse_header(&description_of(image)->header, pool);
    if (!array->tags || !header)
        return false;
    tiff_put_place(array->tags, image, is_kept);
    if (is_kept) {
        array->layout = stack_lay_out(image, header, !output->written);
        tiff_put_kept(array->tags, image, header, &array->layout);
    } else {
        tags_set_integers(array->tags, TAG_PHOTOMETRIC, TYPE_SHORT, 1,
                          image->channels == 1 ? MIN_IS_BLACK : RGB);
    }
    if (array->layout.has_channel_pages)
        array->page.channels = 1;
    array->awaits_nan = set_nodata(array->tags, output, image, header);
    array->blocking = choose_blocking(array, deflate);
    array->blocks = divide_up(image->width, array->blocking.width) *
                    divide_up(image->height, array->blocking.rows);
    set_layout_tags(array, deflate);
    return !pool->report->failed;
}

struct nan_watch {
    struct raster raster;
    struct tiff_array *array;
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

static bool apply_watch(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    struct tiff_array *array = ((struct nan_watch *)raster)->array;
    if (array->awaits_nan && any_nan(from, raster->image.type, count * raster->image.channels)) {
        gdal_write_nodata(array->tags, raster->image.type, NAN);
        array->awaits_nan = false;
    }
    return !raster_report(raster)->failed;
}

struct raster *tiff_watch_for_nan(struct raster *raster, struct tiff_array *array)
{
    if (!array->awaits_nan)
        return raster;
    struct nan_watch *watch =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *watch, apply_watch);
    if (watch)
        watch->array = array;
    return (struct raster *)watch;
}
