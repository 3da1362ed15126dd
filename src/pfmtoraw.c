#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/raw.h"

static enum sample_type type = F32;

static void take_type(const struct option *option, const char *text)
{
    type = raw_types[option_word(option, text) % COUNT_OF(raw_types)];
}

static const struct option own_rows[] = {
    {"type", RAW_TYPE_NAMES "|u8|u16|u32|f32|f64", "the samples to write (float)",
     .take = take_type},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, NULL);

static const struct tool tool = {
    .name = TOOL("pfmtoraw"),
    .summary = "Convert PFM to RAW.",
    .formats = &pfm_only,
    .groups = {&own_options, &raw_output_options, &output_endian_options, &output_order_options,
               &channel_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return raw_write(out, reader_raster(reader), type, &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
