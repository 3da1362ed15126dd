#include "cli/tool.h"
#include "formats/csv.h"
#include "formats/pfm.h"

static struct csv_options csv = {.separator = ',', .decimal = '.'};

static void take_character(const struct option *option, const char *text)
{
    const char *character = !strcmp(text, "tab") || !strcmp(text, "\\t") ? "\t" : text;
    if (strlen(character) != 1 || strchr("0123456789+-aefin\"\r\n", *character))
        option_refuse(option, text, "tab, or one character that is no part of a number");
    *(char *)option->target = *character;
}

static void check_characters(void)
{
    if (csv.separator == csv.decimal)
        usage_error("-separator and -decimal are both \"%c\"; try -separator=';'", csv.decimal);
}

static const struct option own_rows[] = {
    {"precision", "N", "significant digits (as few as keep the value)", option_count,
     .target = &csv.precision, .least = 1, .most = 17},
    {"separator", "C", "the character between values (,)", take_character,
     .target = &csv.separator},
    {"decimal", "C", "the decimal mark (.)", take_character, .target = &csv.decimal},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, check_characters);

static const struct tool tool = {
    .name = TOOL("pfmtocsv"),
    .summary = "Convert PFM to comma-separated text, top row first.",
    .formats = &pfm_only,
    .groups = {&own_options, &channel_options, &input_order_options},
    .writes_text = true,
};

static bool convert(struct reader *reader, struct sink *out)
{
    return csv_write(out, reader_raster(reader), &csv, &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
