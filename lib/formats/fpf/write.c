#include "formats/fpf/fpf.h"

#include "formats/fpf/header.h"
#include "mapping/temperature.h"
#include "raster/convert.h"
#include "raster/stats.h"

#include <inttypes.h>
#include <math.h>

static const struct option rows[] = {
    {"difference", NULL, "the values are temperature differences", .take = option_flag},
};
const struct option_group fpf_output_options = {OPTIONS(rows, bool, false)};

static bool look_for_negatives(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    struct survey survey = survey_start(0, INFINITY);
    survey_add(&survey, from, F32, count);
    if (survey.outside)
        report_note(
            raster_report(raster),
            "%.7g K is below absolute zero; -unit=celsius or -difference says what the values are",
            survey.min);
    return true;
}

bool fpf_write(struct output *output, struct raster *raster)
{
    if (!raster)
        return false;
    const struct image *image = &raster->image;
    if (image->channels != 1)
        return FAIL(raster_report(raster),
                    "FPF holds one channel, not %" PRIu32 "; pick one with -channel=N",
                    image->channels);
    if (image->width > UINT16_MAX || image->height > UINT16_MAX)
        return FAIL(raster_report(raster),
                    "%" PRIu32 "x%" PRIu64 " is over FPF's limit of 65535 a side", image->width,
                    image->height);
    const bool *difference = settings_of(output->settings, &fpf_output_options);
    uint8_t header[FPF_HEADER_SIZE] = "FPF Public Image Format";
    store_uint(header + FPF_VERSION_AT, 4, false, 2);
    store_uint(header + FPF_PIXELS_AT, 4, false, FPF_HEADER_SIZE);
    store_uint(header + FPF_TYPE_AT, 2, false, *difference ? FPF_DIFFERENCE : FPF_TEMPERATURE);
    store_uint(header + FPF_FORMAT_AT, 2, false, 2);
    store_uint(header + FPF_WIDTH_AT, 2, false, image->width);
    store_uint(header + FPF_HEIGHT_AT, 2, false, image->height);
    store_uint(header + FPF_FRAME_AT, 4, false, output->written);
    raster = raster_in_unit(raster, unit_to_kelvin(settings_unit(output->settings), *difference));
    if (!*difference)
        raster = raster_pointwise(raster_cast(raster, F32), sizeof *raster, look_for_negatives);
    raster = raster_as(raster, F32, BYTES_LITTLE, ROWS_TOP_DOWN);
    if (raster)
        sink_write(output->sink, header, sizeof header);
    return raster_write(raster, output->sink);
}

const struct writer fpf_writer = {.write = fpf_write,
                                  .options = {&unit_options, &fpf_output_options}};
