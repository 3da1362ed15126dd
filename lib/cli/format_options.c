/* Options that describe a tool's input or output format. */
#include "cli/settings.h"

#include "cli/message.h"
#include "formats/raw.h"
#include "text/number.h"

#include <stdio.h>

static const struct option channel_rows[] = {
    {"channel", "N", "keep only the Nth channel, from 1", option_count,
     .target = &settings.read.channel, .least = 1, .most = IMAGE_CHANNELS_MAX},
};
const struct option_group channel_options = OPTION_GROUP(channel_rows, NULL);

static void take_row_order(const struct option *option, const char *text)
{
    (void)text;
    enum row_order *order = option->target;
    const enum row_order given = !strcmp(option->name, "topdown") ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP;
    if (*order && *order != given)
        usage_error("-topdown and -bottomup exclude each other");
    *order = given;
}

static void advise_topdown(void)
{
    settings.read.flip_advice = "give -topdown";
}

static const struct option input_order_rows[] = {
    {"topdown", NULL, "the input has its top row first", take_row_order,
     .target = &settings.read.row_order},
    {"bottomup", NULL, "the input has its bottom row first", take_row_order,
     .target = &settings.read.row_order},
};
const struct option_group input_order_options = OPTION_GROUP(input_order_rows, advise_topdown);

static void advise_flipping(void)
{
    settings.read.flip_advice = "pass it through " TOOL("pnmflip-tb") " first (here, -topdown "
                                                                      "describes the output)";
}

static const struct option output_order_rows[] = {
    {"topdown", NULL, "write the top row first", take_row_order,
     .target = &settings.write.row_order},
    {"bottomup", NULL, "write the bottom row first", take_row_order,
     .target = &settings.write.row_order},
};
const struct option_group output_order_options = OPTION_GROUP(output_order_rows, advise_flipping);

static void take_endian(const struct option *option, const char *text)
{
    *(enum byte_order *)option->target = option_word(option, text) ? BYTES_LITTLE : BYTES_BIG;
}

static const struct option output_endian_rows[] = {
    {"endian", "big|little", "the output's byte order (the host's)", take_endian,
     .target = &settings.write.byte_order, .netpbm = true},
};
const struct option_group output_endian_options = OPTION_GROUP(output_endian_rows, NULL);

static const struct option pnm_output_rows[] = {
    {"pnm", NULL, "write PGM or PPM instead of PAM", option_flag, .target = &settings.write.pnm},
    {"plain", NULL, "with -pnm, write decimal text", option_flag, .target = &settings.write.plain},
};
const struct option_group pnm_output_options = OPTION_GROUP(pnm_output_rows, NULL);

static void take_raw_type(const struct option *option, const char *text)
{
    static const enum sample_type others[] = {U8, U16, U32, F32, F64, I8, I16, I32, F16};
    const size_t place = option_word(option, text);
    settings.read.raw.type =
        place < COUNT_OF(raw_types) ? &raw_types[place] : &others[place - COUNT_OF(raw_types)];
}

static void finish_raw_input(void)
{
    settings.read.raw.offered = true;
    if (!settings.read.raw.width != !settings.read.raw.height)
        usage_error("data with no header needs both -width and -height");
}

static const struct option raw_input_rows[] = {
    {"width", "N", "RAW with no header: its width", option_count,
     .target = &settings.read.raw.width, .least = 1, .most = IMAGE_SIDE_MAX},
    {"height", "N", "RAW with no header: its height", option_count,
     .target = &settings.read.raw.height, .least = 1, .most = IMAGE_SIDE_MAX},
    {"numchan", "N", "RAW with no header: its channels, 1 to 4 (1)", option_count,
     .target = &settings.read.raw.channels, .least = 1, .most = 4},
    {"type", RAW_TYPE_NAMES "|u8|u16|u32|f32|f64|i8|i16|i32|f16", "its samples (byte)",
     .take = take_raw_type},
    {"endian", "big|little", "RAW: its byte order (the header's, else the host's)", take_endian,
     .target = &settings.read.byte_order},
    {"skip", "BYTES", "RAW with no header: bytes before the first frame", option_size,
     .target = &settings.read.raw.skip},
    {"rowskip", "BYTES", "RAW with no header: bytes after each row", option_size,
     .target = &settings.read.raw.rowskip},
    {"bits", "N", "RAW: how many bits of a byte or short the sensor uses", option_count,
     .target = &settings.read.raw.bits, .least = 1, .most = 16},
};
const struct option_group raw_input_options = OPTION_GROUP(raw_input_rows, finish_raw_input);

static const struct option raw_output_rows[] = {
    {"noheader", NULL, "write only the samples", option_flag, .target = &settings.write.no_header},
};
const struct option_group raw_output_options = OPTION_GROUP(raw_output_rows, NULL);

static void take_unit(const struct option *option, const char *text)
{
    settings.read.thermal.unit = (enum temperature_unit)(UNIT_KELVIN + option_word(option, text));
}

static const struct option thermal_rows[] = {
    {"unit", "kelvin|celsius|fahrenheit", "the unit outside the FPF file (kelvin)",
     .take = take_unit},
    {"difference", NULL, "the values are temperature differences", option_flag,
     .target = &settings.read.thermal.difference},
};
const struct option_group thermal_options = OPTION_GROUP(thermal_rows, NULL);

static void take_hdu(const struct option *option, const char *text)
{
    struct fits_options *fits = &settings.read.fits;
    if (!strcmp(text, "all")) {
        fits->rule = HDU_ALL;
    } else if (parse_uint(text, &fits->number)) {
        fits->rule = HDU_BY_NUMBER;
    } else {
        const char *comma = strrchr(text, ',');
        const size_t length = comma ? (size_t)(comma - text) : strlen(text);
        fits->rule = HDU_BY_NAME;
        fits->number = ANY_VERSION;
        if (!length || length >= sizeof fits->name || *text == '-' ||
            (comma && !parse_uint(comma + 1, &fits->number)))
            option_refuse(option, text, "a number from 0, NAME, NAME,VERSION or all");
        snprintf(fits->name, sizeof fits->name, "%.*s", (int)length, text);
    }
}

static const struct option hdu_rows[] = {
    {"hdu", "N|NAME|NAME,VER|all", "FITS: which HDU to take; they count from 0", .take = take_hdu},
    {"plane", "N", "FITS: take only the Nth plane, from 1", option_count,
     .target = &settings.read.fits.plane, .least = 1, .most = UINT32_MAX},
};
const struct option_group hdu_options = OPTION_GROUP(hdu_rows, NULL);

static void check_planes(void)
{
    const struct fits_options *fits = &settings.read.fits;
    if (fits->rgb && (fits->gray || fits->plane))
        usage_error("-rgb and -%s exclude each other", fits->gray ? "gray" : "plane");
}

static const struct option plane_rows[] = {
    {"gray", NULL, "FITS: make a grey image of each plane, even of three", option_flag,
     .target = &settings.read.fits.gray},
    {"rgb", NULL, "FITS: make a colour image of the first three planes", option_flag,
     .target = &settings.read.fits.rgb},
};
const struct option_group plane_options = OPTION_GROUP(plane_rows, check_planes);
