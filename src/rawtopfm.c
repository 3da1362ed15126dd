#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/raw.h"

static const struct tool tool = {
    .name = TOOL("rawtopfm"),
    .summary = "Convert RAW, with a header or without, to PFM. Values are unchanged.",
    .formats = &raw_only,
    .groups = {&raw_input_options, &input_order_options, &channel_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return pfm_write(out, reader_raster(reader), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
