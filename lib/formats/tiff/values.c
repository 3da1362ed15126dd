#include "formats/tiff/values.h"

#include "formats/tiff/gdal.h"
#include "formats/tiff/header.h"
#include "formats/tiff/holes.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

const char *tiff_nodata(struct tiff_file *file, struct pool *pool)
{
    char *text = tiff_text(file, TAG_GDAL_NODATA, MIB, pool);
    if (!text)
        return NULL;
    text += strspn(text, " \t\r\n");
    text[strcspn(text, " \t\r\n")] = 0;
    return *text ? text : NULL;
}

/* Old runtimes on Windows print NaN and infinity as 1.#QNAN and 1.#INF. */
static bool parse_nodata(const char *text, double *value)
{
    const char *word = text + (*text == '-' || *text == '+');
    if (!strncasecmp(word, "nan", 3) || !strncmp(word, "1.#Q", 4) || !strncmp(word, "1.#IND", 6))
        *value = NAN;
    else if (!strncasecmp(word, "inf", 3) || !strncmp(word, "1.#INF", 6))
        *value = *text == '-' ? -INFINITY : INFINITY;
    else
        return parse_double(text, value);
    return true;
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

/* For a no-data value that is the largest float printed short: samples may have either value. */
struct respelling {
    struct raster raster;
    float printed, meant;
};

static bool apply_respelling(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)from;
    const float printed = ((struct respelling *)raster)->printed;
    const float meant = ((struct respelling *)raster)->meant;
    float *samples = to;
    for (size_t i = 0, total = count * raster->image.channels; i < total; i++)
        samples[i] = samples[i] == printed ? meant : samples[i];
    return true;
}

static struct raster *mark_floats(struct raster *raster, double value)
{
    const double meant = nodata_meant(value);
    if (fabs(meant) > FLT_MAX && !isinf(meant) && isinf((float)meant))
        return raster;
    if (fabs(value) < FLT_MAX && (float)value != (float)meant) {
        struct respelling *stage = raster_pointwise(raster_byte_order(raster, host_order()),
                                                    sizeof *stage, apply_respelling);
        if (!stage)
            return NULL;
        stage->printed = (float)value;
        stage->meant = (float)meant;
        raster = &stage->raster;
    }
    raster->image.holes = HOLES_MARKED;
    raster->image.nodata = (float)meant;
    return raster;
}

/* A mark is a double. That holds 53 bits, and can stand for either limit of a type. */
static struct raster *mark_integers(struct raster *raster, const char *text, double value,
                                    bool is_kept)
{
    const enum sample_type type = raster->image.type;
    int64_t blank;
    if (!exact_integer(text, value, type, &blank))
        return raster;
    const bool is_limit = type == U64 ? blank == -1 : blank == INT64_MAX || blank == INT64_MIN;
    if (fabs(value) >= 0x1p53 && !(is_limit && is_kept))
        return raster_affine(raster, NULL, &blank, F64);
    return raster_marked(raster, &value);
}

static struct raster *mark_nodata(struct raster *raster, const char *text, bool is_kept)
{
    const enum sample_type type = raster->image.type;
    double value;
    if (!parse_nodata(text, &value)) {
        report_note(raster_report(raster),
                    "ignored the no-data value \"%.40s\", which is no number", text);
        return raster;
    }
    if (isnan(value))
        return raster;
    if (!sample_traits[type].is_float)
        return mark_integers(raster, text, value, is_kept);
    if (type == F32)
        return mark_floats(raster, value);
    const double mark = type == F16 ? round_to_half(value) : value;
    if (type_holds(type, mark)) {
        raster->image.holes = HOLES_MARKED;
        raster->image.nodata = mark;
    }
    return raster;
}

static void note_scale(const struct tiff_page *page, uint32_t first, uint32_t count,
                       struct pool *pool)
{
    enum { LISTED = 4 };
    struct tiff_file *file = page->file;
    if (!tiff_find(file, TAG_GDAL_METADATA).count && !tiff_find(file, TAG_PIXEL_SCALE).count)
        return;
    const struct tiff_tags *tags = tiff_load_header(file, pool);
    struct channel *channels = pool_bytes(pool, page->image.channels * sizeof *channels);
    if (!tags || !channels)
        return;
    for (size_t i = 0; i < page->image.channels; i++)
        channels[i] = (struct channel){.gain = 1};
    gdal_read_channels(tags, channels, page->image.channels);
    char list[LISTED * 128] = "";
    for (uint32_t i = first; i < first + at_most(count, LISTED); i++) {
        char scale[NUMBER_TEXT_MAX], offset[NUMBER_TEXT_MAX];
        format_double(scale, channels[i].gain);
        format_double(offset, channels[i].offset);
        const size_t used = strlen(list);
        if (channels[i].gain != 1 || channels[i].offset != 0)
            snprintf(list + used, sizeof list - used,
                     "%schannel %" PRIu32 " has scale %s and offset %s", used ? ", " : "", i + 1,
                     scale, offset);
    }
    if (*list)
        report_note(file->report,
                    "values are as stored, but %s; gdal_translate -unscale -ot Float32 in.tif "
                    "out.tif applies them",
                    list);
}

static void note_colours(const struct tiff_page *page)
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
}

static void note_orientation(struct tiff_file *file)
{
    const uint64_t orientation = tiff_integer(file, TAG_ORIENTATION, 1);
    if (orientation != 1)
        report_note(file->report,
                    "orientation %" PRIu64
                    " is not applied; vips autorot in.tif out.tif turns the image",
                    orientation);
}

struct raster *tiff_values(const struct tiff_page *page, uint32_t number, bool is_kept,
                           struct pool *pool)
{
    if (!tiff_check_coding(page, pool->report) || !tiff_enter(page->file, page->directory))
        return NULL;
    if (number > page->image.channels)
        return raster_channel(&(struct raster){.image = page->image, .pool = pool}, number);
    struct raster *raster = tiff_samples(page, number, pool);
    const char *nodata = tiff_nodata(page->file, pool);
    if (!raster)
        return NULL;
    if (number) {
        raster->image.alpha = raster->image.spare = false;
        raster->image.tupltype = image_usual_tupltype(&raster->image);
    }
    if (!is_kept) {
        note_colours(page);
        note_scale(page, number ? number - 1 : 0, raster->image.channels, pool);
    }
    note_orientation(page->file);
    if (nodata)
        raster = tiff_with_sparse_holes(mark_nodata(raster, nodata, is_kept), page, number);
    raster = tiff_with_mask(raster, page, number);
    return pool->report->failed ? NULL : raster;
}
