/* What a page's samples mean: which of them are no data, and what the user should know of them. */
#include "formats/tiff/page.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const char *tiff_nodata(struct tiff_file *file, struct pool *pool)
{
    char *text = tiff_text(file, TAG_GDAL_NODATA, pool);
    if (!text)
        return NULL;
    text += strspn(text, " \t\r\n");
    text[strcspn(text, " \t\r\n")] = 0;
    return *text ? text : NULL;
}

/* The bits of the integer that the text means, if the type holds it. `value` may be rounded. */
static bool exact_integer(const char *text, double value, enum sample_type type, int64_t *bits)
{
    const bool negative = *text == '-';
    char *end;
    errno = 0;
    uint64_t magnitude = strtoull(text + negative, &end, 10);
    if (*end || errno) {
        if (!(fabs(value) < 0x1p64) || value != floor(value))
            return false;
        magnitude = (uint64_t)fabs(value);
    }
    const uint64_t all = UINT64_MAX >> (64 - 8 * sample_traits[type].size);
    const uint64_t most = sample_traits[type].min < 0 ? all / 2 + negative : negative ? 0 : all;
    const uint64_t pattern = negative ? ~magnitude + 1 : magnitude;
    memcpy(bits, &pattern, sizeof *bits);
    return magnitude <= most;
}

/* To 11 bits, in steps of at least 2^-24. What is too large stays so, and matches no sample. */
static double round_to_half(double value)
{
    int exponent = 0;
    frexp(value, &exponent);
    const double step = ldexp(1, exponent < -13 || isinf(value) ? -24 : exponent - 11);
    return rint(value / step) * step;
}

static struct raster *mask_nodata(struct raster *raster, const char *text)
{
    const enum sample_type type = raster->image.type;
    char *end;
    const double value = strtod(text, &end);
    if (*end)
        report_note(raster_report(raster),
                    "ignored the no-data value \"%.40s\", which is no number", text);
    if (*end || isnan(value))
        return raster;
    if (sample_traits[type].is_float) {
        const double rounded = type == F16   ? round_to_half(value)
                               : type == F32 ? (float)value
                                             : value;
        return isinf(rounded) && !isinf(value) ? raster : raster_real(raster, &rounded);
    }
    int64_t blank;
    if (!exact_integer(text, value, type, &blank))
        return raster;
    return sample_traits[type].fits_float ? raster_real(raster, &value)
                                          : raster_affine(raster, NULL, &blank, F64);
}

/* Puts NaN where blocks are sparse. The samples' own type may have no value to stand for that. */
struct holes {
    struct raster raster;
    struct raster *real;
    const struct tiff_page *page;
    uint32_t first_plane;
};

static bool mark_holes(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    static const float float_nan = NAN;
    static const double double_nan = NAN;
    const struct holes *holes = (struct holes *)raster;
    const struct tiff_page *page = holes->page;
    const size_t size = sample_traits[raster->image.type].size,
                 step = image_pixel_size(&raster->image);
    const void *nan = raster->image.type == F32 ? (const void *)&float_nan : &double_nan;
    for (size_t done = 0, part; done < count; done += part) {
        const uint64_t block = y / page->block_rows * page->across + (x + done) / page->block_width;
        part = at_most(page->block_width - (x + done) % page->block_width, count - done);
        for (size_t i = 0; i < raster->image.channels; i++) {
            const uint64_t plane = page->planes > 1 ? holes->first_plane + i : 0;
            if (!tiff_block(page, plane * page->per_plane + block).size)
                copy_strided((uint8_t *)to + done * step + i * size, (ptrdiff_t)step, nan, 0, size,
                             part);
        }
    }
    return !raster_report(raster)->failed;
}

static bool read_with_holes(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct raster *real = ((struct holes *)raster)->real;
    return real->read(real, first, count, to) &&
           raster_read_pieces(raster, first, count, to, mark_holes);
}

static struct raster *with_holes(struct raster *real, const struct tiff_page *page, uint32_t first)
{
    struct holes *holes =
        real ? raster_new(real->pool, sizeof *holes, &real->image, read_with_holes, true) : NULL;
    if (holes)
        *holes = (struct holes){holes->raster, real, page, first};
    return (struct raster *)holes;
}

/* From <Item name="SCALE" sample="0" role="scale">0.0001</Item> and its like. */
static double item_value(const char *xml, uint32_t sample, const char *role, double otherwise)
{
    char attributes[64];
    snprintf(attributes, sizeof attributes, "sample=\"%" PRIu32 "\" role=\"%s\">", sample, role);
    const char *item = strstr(xml, attributes);
    return item ? strtod(item + strlen(attributes), NULL) : otherwise;
}

static void note_scale(struct tiff_file *file, uint32_t first, uint32_t count, struct pool *pool)
{
    enum { LISTED = 4 };
    const char *xml = tiff_text(file, TAG_GDAL_METADATA, pool);
    char list[LISTED * 128] = "";
    for (uint32_t i = first; xml && i < first + at_most(count, LISTED); i++) {
        const double scale = item_value(xml, i, "scale", 1),
                     offset = item_value(xml, i, "offset", 0);
        char scale_text[NUMBER_TEXT_MAX], offset_text[NUMBER_TEXT_MAX];
        format_double(scale_text, scale);
        format_double(offset_text, offset);
        const size_t used = strlen(list);
        if (scale != 1 || offset != 0)
            snprintf(list + used, sizeof list - used,
                     "%schannel %" PRIu32 " has scale %s and offset %s", used ? ", " : "", i + 1,
                     scale_text, offset_text);
    }
    if (*list)
        report_note(file->report,
                    "values are as stored, but %s; gdal_translate -unscale -ot Float32 in.tif "
                    "out.tif applies them",
                    list);
}

static void note_appearance(const struct tiff_page *page)
{
    struct report *report = page->file->report;
    if (page->photometric == MIN_IS_WHITE)
        report_note(report, "the image is min-is-white; values are as stored, not inverted");
    else if (page->photometric == PALETTE)
        report_note(report, "values are indices into a palette; gdal_translate -expand rgb in.tif "
                            "out.tif gives the colours");
    else if (page->photometric > PALETTE && tiff_photometric_name(page->photometric))
        report_note(report, "the image is %s; values are as stored, not converted to RGB",
                    tiff_photometric_name(page->photometric));
    const uint64_t orientation = tiff_integer(page->file, TAG_ORIENTATION, 1);
    if (orientation != 1)
        report_note(report,
                    "orientation %" PRIu64
                    " is not applied; vips autorot in.tif out.tif turns the image",
                    orientation);
}

struct raster *tiff_values(const struct tiff_page *page, uint32_t number, struct pool *pool)
{
    if (!tiff_check_coding(page, pool->report))
        return NULL;
    if (number > page->image.channels)
        return raster_channel(&(struct raster){.image = page->image, .pool = pool}, number);
    struct raster *raster = tiff_samples(page, number, pool);
    const char *nodata = tiff_nodata(page->file, pool);
    if (!raster)
        return NULL;
    const uint32_t first = number ? number - 1 : 0;
    if (number) {
        raster->image.alpha = raster->image.spare = false;
        raster->image.tupltype = image_usual_tupltype(&raster->image);
    }
    note_appearance(page);
    note_scale(page->file, first, raster->image.channels, pool);
    if (nodata)
        raster = mask_nodata(raster, nodata);
    if (nodata && page->sparse)
        raster = with_holes(raster_real(raster, NULL), page, first);
    return pool->report->failed ? NULL : raster;
}
