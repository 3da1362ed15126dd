#include "cli/mapping_options.h"

#include "cli/pipe.h"
#include "formats/pnm/pnm.h"
#include "raster/channels.h"
#include "text/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

struct state {
    struct mapping mapping;
    size_t palette;           /* among those built in, from 1 */
    const char *palette_path; /* or else */
    uint32_t invalid;
    double scale;
    bool plain;
};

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

static bool take_limits(const struct argument *argument)
{
    struct range *range = argument->target;
    const char *rest = number_before(argument->text, ':', &range->low);
    range->rule = RANGE_GIVEN;
    return (rest && parse_double(rest, &range->high) && range->low != range->high) ||
           option_refuse(argument, "two different numbers, as LO:HI");
}

static bool take_range(const struct argument *argument)
{
    struct range *range = argument->target;
    const char *text = argument->text, *rest = number_before(text, '%', &range->percent);
    if (strchr(text, ':'))
        return take_limits(argument);
    if (!strcasecmp(text, "minmax"))
        range->rule = RANGE_MINMAX;
    else if (!strcasecmp(text, "zscale"))
        range->rule = RANGE_ZSCALE;
    else if (rest && !*rest && range->percent > 0 && range->percent <= 100)
        range->rule = RANGE_PERCENT;
    else
        return option_refuse(argument,
                             "LO:HI, minmax, zscale, or P% with P above 0 and at most 100");
    return true;
}

static bool take_curve(const struct argument *argument)
{
    struct curve *curve = argument->target;
    size_t place = CURVE_GAMMA - CURVE_LINEAR;
    const bool taken = strncasecmp(argument->text, "gamma:", 6)
                           ? option_word(argument, &place)
                           : option_number(argument, argument->text + 6, 0.01, 100, &curve->gamma);
    curve->kind = (enum curve_kind)(CURVE_LINEAR + place);
    return taken;
}

static bool take_palette(const struct argument *argument)
{
    struct state *state = argument->target;
    const char *text = argument->text;
    state->palette_path = text[0] == '@' && text[1] ? text + 1 : NULL;
    if (state->palette_path)
        return true;
    const bool known = option_word(argument, &state->palette);
    state->palette++;
    return known;
}

static bool take_invalid(const struct argument *argument)
{
    struct state *state = argument->target;
    const char *text = argument->text;
    const char *digits = !strcasecmp(text, "black")   ? "000000"
                         : !strcasecmp(text, "white") ? "ffffff"
                                                      : text + (*text == '#');
    if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
        return option_refuse(argument, "black, white or six hexadecimal digits");
    state->invalid = (uint32_t)strtoul(digits, NULL, 16);
    state->mapping.invalid = &state->invalid;
    return true;
}

static void load_palette(struct palette *palette, const char *path, struct pool *pool)
{
    struct settings none = {0};
    struct reader reader = {.report.subject = path,
                            .formats = FORMATS(&pnm_format),
                            .labels = tool_labels,
                            .settings = &none,
                            .is_for_option = true};
    if (tool_may_read(&reader.report, path) && reader_open(&reader, path, NULL) &&
        reader_next(&reader))
        palette_from_row(palette, reader_raster(&reader), pool);
    reader_close(&reader);
    if (reader.report.failed)
        exit_with(&reader.report, EXIT_BAD_INPUT);
}

static void release_tables(void *tables)
{
    pool_clear(&((struct map_tables *)tables)->pool);
}

static bool complete_mapping(void *object, struct settings *settings)
{
    struct state *state = object;
    struct mapping *mapping = &state->mapping;
    if (mapping->factor > 0 && mapping->range.rule)
        return FAIL(&settings->report, "-factor and -range exclude each other");
    mapping->nodata = settings_nodata(settings);
    mapping->tables = pool_object(&settings->pool, sizeof *mapping->tables, release_tables);
    if (state->palette_path)
        load_palette(&mapping->palette, state->palette_path, &settings->pool);
    else if (state->palette)
        palette_built_in(&mapping->palette, state->palette - 1, &settings->pool);
    struct range *range = &mapping->range;
    range->is_centred = mapping->palette.diverges && range->rule != RANGE_MINMAX;
    if (range->is_centred && range->rule == RANGE_DEFAULT && mapping->factor == 0)
        range->rule = RANGE_MINMAX;
    /* Memory has run out, which is no fault of the command line. */
    if (settings->report.failed)
        exit_with(&settings->report, EXIT_BAD_INPUT);
    return true;
}

#define AT(member) .at = offsetof(struct state, member)
#define INVERTIBLE_CURVES "linear|srgb|bt709|gamma:G"

static const struct option mapping_rows[] = {
    {"maxval", "N", "the level that is white", option_count, AT(mapping.maxval), .least = 1,
     .most = IMAGE_MAXVAL_MAX, .netpbm = true},
    {"range", "LO:HI|minmax|P%|zscale", "the values that become black and white", take_range,
     AT(mapping.range)},
    {"factor", "F", "write each value times F, as fixed point", option_real, AT(mapping.factor),
     .least = 1e-30, .most = 1e30},
    {"exposure", "STOPS", "brighten by a factor of 2^STOPS", option_real, AT(mapping.stops),
     .least = -64, .most = 64},
    {"curve", INVERTIBLE_CURVES "|sqrt|log|asinh|reinhard", "the tone curve", take_curve,
     AT(mapping.curve)},
    {"palette", PALETTE_NAMES "|@FILE", "colour a one-channel image", .take = take_palette},
    {"invalid", "rrggbb|black|white", "the colour of invalid pixels", .take = take_invalid},
};
const struct option_group mapping_options = {OPTIONS(mapping_rows, struct state, .palette = 0),
                                             .check = complete_mapping};

const struct mapping *settings_mapping(const struct settings *settings)
{
    const struct state *state = settings_of(settings, &mapping_options);
    return &state->mapping;
}

bool check_png_maxval(void *state, struct settings *settings)
{
    (void)state;
    const uint32_t maxval = settings_mapping(settings)->maxval;
    return !maxval || maxval == UINT8_MAX || maxval == UINT16_MAX ||
           FAIL(&settings->report, "bad -maxval \"%u\": it must be 255 or 65535 for PNG",
                (unsigned)maxval);
}

static bool complete_unmapping(void *object, struct settings *settings)
{
    const struct state *state = object;
    if (state->mapping.factor > 0 && state->mapping.curve.kind > CURVE_LINEAR)
        return FAIL(&settings->report, "-factor and -curve exclude each other");
    return complete_mapping(object, settings);
}

static const struct option unmapping_rows[] = {
    {"scale", "F", "the value of white, and the header's scale (1)", option_real, AT(scale),
     .least = FLT_MIN, .most = FLT_MAX, .netpbm = true},
    {"plain", NULL, "changes nothing, as in Netpbm", option_flag, AT(plain)},
    {"range", "LO:HI", "the values that black and white stand for", take_limits, AT(mapping.range)},
    {"factor", "F", "divide each level by F, from fixed point", option_real, AT(mapping.factor),
     .least = 1e-30, .most = 1e30},
    {"curve", INVERTIBLE_CURVES, "the tone curve to undo", take_curve, AT(mapping.curve)},
};
const struct option_group unmapping_options = {OPTIONS(unmapping_rows, struct state, .scale = 1),
                                               .check = complete_unmapping};

static bool is_asked_to_map(const struct mapping *mapping, const struct settings *settings)
{
    return map_changes_values(mapping) || mapping->curve.kind || settings_given(settings, "scale");
}

struct raster *convert_levels(struct reader *reader, struct output *output)
{
    const struct state *state = settings_of(output->settings, &unmapping_options);
    const struct mapping *mapping = &state->mapping;
    if (output_keeps(output) && !is_asked_to_map(mapping, output->settings))
        return reader_samples(reader);
    struct raster *levels = pipe_channels(output, reader_raster(reader));
    return unmap_raster(levels, mapping, (float)state->scale);
}
