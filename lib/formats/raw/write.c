#include "formats/raw/raw.h"

#include "formats/raw/keys.h"
#include "raster/convert.h"
#include "writing/storage.h"

#include <inttypes.h>

static const struct option output_rows[] = {
    {"noheader", NULL, "write only the samples", .take = option_flag},
};
const struct option_group raw_output_options = {OPTIONS(output_rows, bool, false)};

static bool take_type(const struct argument *argument)
{
    size_t place;
    if (!option_word(argument, &place))
        return false;
    *(enum sample_type *)argument->target = raw_types[place % COUNT_OF(raw_types)];
    return true;
}

static const struct option type_rows[] = {
    {"type", RAW_TYPE_NAMES "|u8|u16|u32|f32|f64",
     "the samples to write (a kept image's own; else float)", .take = take_type},
};
const struct option_group raw_type_options = {OPTIONS(type_rows, enum sample_type, F32)};

static void write_header(struct sink *sink, const struct image *image, enum byte_order byte_order)
{
    uint64_t values[KEYS] = {[WIDTH] = image->width,
                             [HEIGHT] = image->height,
                             [NUM_CHAN] = image->channels,
                             [BYTE_ORDER_KEY] = byte_order == BYTES_BIG,
                             [SCAN_ORDER] = image->row_order == ROWS_BOTTOM_UP};
    while (raw_types[values[PIXEL_TYPE]] != image->type)
        values[PIXEL_TYPE]++;
    for (size_t key = 0; key < KEYS; key++) {
        if (keys[key].expected)
            sink_print(sink, "%s=%s\n", keys[key].name, keys[key].words[values[key]]);
        else
            sink_print(sink, "%s=%" PRIu64 "\n", keys[key].name, values[key]);
    }
}

static struct raster *in_output_type(struct output *output, struct raster *raster, bool has_header)
{
    if (!settings_offers(output->settings, &raw_type_options))
        return raster;
    if (output_keeps(output) && !settings_given(output->settings, "type")) {
        struct storage storage = {.name = "RAW",
                                  .types = has_header ? 0 : ALL_TYPES_BUT_HALF | TYPE_BIT(F16)};
        for (size_t i = 0; i < COUNT_OF(raw_types); i++)
            storage.types |= TYPE_BIT(raw_types[i]);
        return output_stored(output, raster, &storage);
    }
    const enum sample_type *type = settings_of(output->settings, &raw_type_options);
    const struct image *image = &raster->image;
    const bool keeps_marks = !sample_traits[*type].is_float && type_holds(*type, image->nodata);
    if (image->holes == HOLES_MARKED && !keeps_marks)
        raster = raster_real(raster, NULL);
    return raster && raster->image.type != *type ? raster_cast(raster, *type) : raster;
}

bool raw_write(struct output *output, struct raster *raster)
{
    if (!raster)
        return false;
    const bool has_header = !*(const bool *)settings_of(output->settings, &raw_output_options);
    if (has_header && raster->image.channels > CHANNELS_MAX)
        return FAIL(raster_report(raster),
                    "depth %" PRIu32 " is more than the 4 that RAW holds; pick one with "
                    "-channel=N, or give -noheader",
                    raster->image.channels);
    const enum byte_order byte_order = output_byte_order(output);
    raster = in_output_type(output, raster, has_header);
    if (raster)
        raster = raster_as(raster, raster->image.type, byte_order,
                           output_row_order(output, ROWS_TOP_DOWN));
    if (raster && has_header)
        write_header(output->sink, &raster->image, byte_order);
    return raster_write(raster, output->sink);
}

const struct writer raw_writer = {
    .write = raw_write,
    .options = {&raw_output_options, &output_endian_options, &output_order_options}};
