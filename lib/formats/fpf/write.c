#include "formats/fpf/fpf.h"

#include "formats/fpf/header.h"
#include "mapping/temperature.h"
#include "raster/convert.h"
#include "raster/stats.h"
#include "writing/storage.h"

#include <inttypes.h>
#include <math.h>

/* No thermal camera sees anything colder, in kelvin. */
static const double coldest_scene = 120;

static const struct option rows[] = {
    {"difference", NULL, "the values are temperature differences", .take = option_flag},
};
static const struct option_group options = {OPTIONS(rows, bool, false)};

static const struct storage storage = {
    .name = "FPF", .types = TYPE_BIT(I16) | TYPE_BIT(I32) | TYPE_BIT(F32) | TYPE_BIT(F64)};

struct lookout {
    struct raster raster;
    double least; /* that is believable */
};

static bool look_for_cold(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    struct survey survey = survey_start(((struct lookout *)raster)->least, INFINITY);
    survey_add(&survey, from, raster->image.type, count);
    if (survey.outside)
        report_note(raster_report(raster),
                    "%.7g K is %s; -unit=celsius or -difference says what the values are",
                    survey.min,
                    survey.min < 0 ? "below absolute zero" : "too cold for a thermal image");
    return true;
}

static bool check_size(const struct raster *raster)
{
    const struct image *image = &raster->image;
    if (image->channels != 1)
        return FAIL(raster_report(raster),
                    "FPF holds one channel, not %" PRIu32 "; pick one with -channel=N",
                    image->channels);
    return (image->width <= UINT16_MAX && image->height <= UINT16_MAX) ||
           FAIL(raster_report(raster),
                "%" PRIu32 "x%" PRIu64 " is over FPF's limit of 65535 a side", image->width,
                image->height);
}

/* That of -unit, or else the kept one, or else kelvin. */
static enum temperature_unit unit_of(const struct output *output, const struct raster *raster)
{
    const char *kept = raster->image.unit;
    const enum temperature_unit given = settings_unit(output->settings);
    enum temperature_unit own;
    if (!kept)
        return given;
    const bool is_known = unit_parse(kept, &own);
    if (is_known && !settings_given(output->settings, "unit"))
        return own;
    if (is_known ? own != given : !settings_given(output->settings, "unit"))
        report_note(raster_report(raster),
                    "the image's unit is %.40s, but its values are taken as %s%s", kept,
                    unit_symbol(given), is_known ? ", as -unit says" : "; -unit names another");
    return given;
}

static struct raster *in_kelvin(struct output *output, struct raster *raster, bool is_absolute,
                                bool has_camera)
{
    const struct affine to_kelvin = unit_to_kelvin(unit_of(output, raster), !is_absolute);
    /* A formula drops the unit, and a camera's frame may have been in Celsius before it. */
    const bool is_doubtful =
        has_camera && !raster->image.unit && !settings_given(output->settings, "unit");
    if (to_kelvin.times != 1 || to_kelvin.after != 0)
        raster = raster_in_unit(raster_real(raster, NULL), to_kelvin);
    raster = output_stored(output, raster, &storage);
    if (!raster || !is_absolute || !sample_traits[raster->image.type].is_float)
        return raster;
    struct lookout *lookout =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *lookout, look_for_cold);
    if (lookout)
        lookout->least = is_doubtful ? coldest_scene : 0;
    return (struct raster *)lookout;
}

static bool write_fpf(struct output *output, struct raster *raster)
{
    if (!check_size(raster))
        return false;
    const struct description *description = description_of(&raster->image);
    const struct stored_header *kept = &description->header;
    const bool has_camera = header_is_of(kept, "fpf") && kept->size == FPF_HEADER_SIZE;
    uint8_t header[FPF_HEADER_SIZE] = FPF_SIGNATURE;
    store_uint(header + FPF_FRAME_AT, 4, false, output->written);
    if (has_camera)
        memcpy(header + FPF_VERSION_AT, kept->bytes + FPF_VERSION_AT,
               sizeof header - FPF_VERSION_AT);
    if (description->computed)
        memset(header + FPF_IMAGE_SCALES_AT, 0, FPF_IMAGE_SCALES_SIZE);
    if (*(const bool *)settings_of(output->settings, &options))
        store_uint(header + FPF_TYPE_AT, 2, false, FPF_DIFFERENCE);
    const bool is_absolute = load_uint(header + FPF_TYPE_AT, 2, false) == FPF_TEMPERATURE;
    raster = in_kelvin(output, raster, is_absolute, has_camera);
    if (raster)
        raster = raster_as(raster, raster->image.type, BYTES_LITTLE, ROWS_TOP_DOWN);
    if (!raster)
        return false;
    size_t format = 0;
    while (fpf_pixel_formats[format] != raster->image.type)
        format++;
    store_uint(header + FPF_VERSION_AT, 4, false, 2);
    store_uint(header + FPF_PIXELS_AT, 4, false, FPF_HEADER_SIZE);
    store_uint(header + FPF_FORMAT_AT, 2, false, format);
    store_uint(header + FPF_WIDTH_AT, 2, false, raster->image.width);
    store_uint(header + FPF_HEIGHT_AT, 2, false, raster->image.height);
    sink_write(output->sink, header, sizeof header);
    return raster_write(raster, output->sink);
}

const struct writer fpf_writer = {.write = write_fpf, .options = {&unit_options, &options}};
