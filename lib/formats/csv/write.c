#include "formats/csv/csv.h"

#include "raster/convert.h"
#include "text/number.h"

struct style {
    char separator, decimal;
    uint32_t precision; /* significant digits; 0 is as few as give back the same float */
};

bool csv_take_character(const struct argument *argument)
{
    const char *text = argument->text;
    const char *character = !strcmp(text, "tab") || !strcmp(text, "\\t") ? "\t" : text;
    if (strlen(character) != 1 || strchr("0123456789+-aefin\"\r\n", *character))
        return option_refuse(argument, "tab, or one character that is no part of a number");
    *(char *)argument->target = *character;
    return true;
}

static bool check_characters(void *state, struct settings *settings)
{
    const struct style *style = state;
    return style->separator != style->decimal ||
           FAIL(&settings->report, "-separator and -decimal are both \"%c\"; try -separator=';'",
                style->decimal);
}

#define AT(member) .at = offsetof(struct style, member)
static const struct option rows[] = {
    {"precision", "N", "significant digits (as few as keep the value)", option_count, AT(precision),
     .least = 1, .most = 17},
    {"separator", "C", "the character between values (,)", csv_take_character, AT(separator)},
    {"decimal", "C", "the decimal mark (.)", csv_take_character, AT(decimal)},
};
const struct option_group csv_output_options = {
    OPTIONS(rows, struct style, .separator = ',', .decimal = '.'), .check = check_characters};

bool csv_write(struct output *output, struct raster *raster)
{
    const struct style *csv = settings_of(output->settings, &csv_output_options);
    struct sink *sink = output->sink;
    raster = raster_as(raster, F32, host_order(), ROWS_TOP_DOWN);
    if (!raster)
        return false;
    if (output->written)
        sink_text(sink, "\n");
    const size_t channels = raster->image.channels, row = raster->image.width * channels;
    size_t left = row;
    for (struct cursor c = {.raster = raster}; !sink->error && cursor_next(&c);) {
        const float *samples = c.data;
        for (size_t i = 0; i < c.count * channels; i++) {
            char *to = sink_room(sink, NUMBER_TEXT_MAX);
            char *end = csv->precision ? format_rounded(to, samples[i], (int)csv->precision)
                                       : format_float(to, samples[i]);
            char *point = csv->decimal == '.' ? NULL : strchr(to, '.');
            if (point)
                *point = csv->decimal;
            *end = (char)(--left ? csv->separator : '\n');
            left = left ? left : row;
            sink_commit(sink, end + 1);
        }
    }
    return !sink->error && !raster_report(raster)->failed;
}
