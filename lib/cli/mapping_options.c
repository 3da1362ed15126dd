/* Options that say how values become levels, and back. */
#include "cli/settings.h"

#include "cli/message.h"
#include "formats/pnm.h"
#include "text/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static struct report report;
static struct pool pool = {&report, NULL};
static struct map_tables tables;
static const char *palette_path;

static void take_nodata(const struct option *option, const char *text)
{
    static double nodata;
    nodata = option_real(option, text, -DBL_MAX, DBL_MAX);
    settings.mapping.nodata = &nodata;
}

static const struct option nodata_rows[] = {
    {"nodata", "V", "samples equal to V are invalid, like NaN", .take = take_nodata},
};
const struct option_group nodata_options = OPTION_GROUP(nodata_rows, NULL);

/* Parses what comes before the first `mark`, and returns what follows it; NULL on failure. */
static const char *number_before(const char *text, char mark, double *value)
{
    const char *end = strchr(text, mark);
    char number[128];
    if (!end || (size_t)(end - text) >= sizeof number)
        return NULL;
    snprintf(number, sizeof number, "%.*s", (int)(end - text), text);
    return parse_double(number, value) ? end + 1 : NULL;
}

static void take_limits(const struct option *option, const char *text)
{
    struct range *range = &settings.mapping.range;
    const char *rest = number_before(text, ':', &range->low);
    if (!rest || !parse_double(rest, &range->high) || range->low == range->high)
        option_refuse(option, text, "two different numbers, as LO:HI");
    range->rule = RANGE_GIVEN;
}

static void take_range(const struct option *option, const char *text)
{
    struct range *range = &settings.mapping.range;
    const char *rest = number_before(text, '%', &range->percent);
    if (strchr(text, ':'))
        take_limits(option, text);
    else if (!strcasecmp(text, "minmax"))
        range->rule = RANGE_MINMAX;
    else if (!strcasecmp(text, "zscale"))
        range->rule = RANGE_ZSCALE;
    else if (rest && !*rest && range->percent > 0 && range->percent <= 100)
        range->rule = RANGE_PERCENT;
    else
        option_refuse(option, text, "LO:HI, minmax, zscale, or P% with P above 0 and at most 100");
}

static void take_factor(const struct option *option, const char *text)
{
    settings.mapping.factor = option_real(option, text, 1e-30, 1e30);
}

static void take_exposure(const struct option *option, const char *text)
{
    settings.mapping.stops = option_real(option, text, -64, 64);
}

static void take_curve(const struct option *option, const char *text)
{
    struct curve *curve = &settings.mapping.curve;
    if (strncasecmp(text, "gamma:", 6) != 0)
        curve->kind = (enum curve_kind)(CURVE_LINEAR + option_word(option, text));
    else
        *curve = (struct curve){CURVE_GAMMA, option_real(option, text + 6, 0.01, 100)};
}

static void take_palette(const struct option *option, const char *text)
{
    palette_path = text[0] == '@' && text[1] ? text + 1 : NULL;
    if (!palette_path &&
        !palette_built_in(&settings.mapping.palette, option_word(option, text), &pool)) {
        message(NULL, report.error);
        exit(EXIT_BAD_INPUT);
    }
}

static void take_invalid(const struct option *option, const char *text)
{
    static uint32_t colour;
    const char *digits = !strcasecmp(text, "black")   ? "000000"
                         : !strcasecmp(text, "white") ? "ffffff"
                                                      : text + (*text == '#');
    if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
        option_refuse(option, text, "black, white or six hexadecimal digits");
    colour = (uint32_t)strtoul(digits, NULL, 16);
    settings.mapping.invalid = &colour;
}

static void load_palette(void)
{
    static const struct read_options first_image = {.image = 1};
    struct reader reader = {
        .report = {.subject = palette_path}, .formats = &netpbm_only, .options = &first_image};
    if (reader_open(&reader, palette_path, NULL) && reader_next(&reader))
        palette_from_row(&settings.mapping.palette, reader_raster(&reader), &pool);
    reader_close(&reader);
    if (reader.report.failed || report.failed) {
        message(palette_path, report.failed ? report.error : reader.report.error);
        exit(EXIT_BAD_INPUT);
    }
}

static void finish_mapping(void)
{
    if (settings.mapping.factor > 0 && settings.mapping.range.rule)
        usage_error("-factor and -range exclude each other");
    if (palette_path)
        load_palette();
    settings.mapping.tables = &tables;
}

#define INVERTIBLE_CURVES "linear|srgb|bt709|gamma:G"

static const struct option mapping_rows[] = {
    {"maxval", "N", "the level that is white", option_count, .target = &settings.mapping.maxval,
     .least = 1, .most = IMAGE_MAXVAL_MAX, .netpbm = true},
    {"range", "LO:HI|minmax|P%|zscale", "the values that become black and white",
     .take = take_range},
    {"factor", "F", "write each value times F, as fixed point", .take = take_factor},
    {"exposure", "STOPS", "brighten by a factor of 2^STOPS", .take = take_exposure},
    {"curve", INVERTIBLE_CURVES "|sqrt|log|asinh|reinhard", "the tone curve", .take = take_curve},
    {"palette", PALETTE_NAMES "|@FILE", "colour a one-channel image", .take = take_palette},
    {"invalid", "rrggbb|black|white", "the colour of invalid pixels", .take = take_invalid},
};
const struct option_group mapping_options = OPTION_GROUP(mapping_rows, finish_mapping);

void check_png_maxval(void)
{
    const uint32_t maxval = settings.mapping.maxval;
    if (maxval && maxval != UINT8_MAX && maxval != UINT16_MAX)
        usage_error("bad -maxval \"%u\": it must be 255 or 65535 for PNG", (unsigned)maxval);
}

static void finish_unmapping(void)
{
    if (settings.mapping.factor > 0 && settings.mapping.curve.kind > CURVE_LINEAR)
        usage_error("-factor and -curve exclude each other");
    finish_mapping();
}

static const struct option unmapping_rows[] = {
    {"range", "LO:HI", "the values that black and white stand for", .take = take_limits},
    {"factor", "F", "divide each level by F, from fixed point", .take = take_factor},
    {"curve", INVERTIBLE_CURVES, "the tone curve to undo", .take = take_curve},
};
const struct option_group unmapping_options = OPTION_GROUP(unmapping_rows, finish_unmapping);
