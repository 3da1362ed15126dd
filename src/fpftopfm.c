#include "cli/tool.h"
#include "formats/pfm.h"

static const struct formats formats = {"a FLIR FPF file", {[FORMAT_FPF] = fpf_read}};

static const struct tool tool = {
    .name = TOOL("fpftopfm"),
    .summary = "Convert a FLIR FPF thermal image to PFM.",
    .formats = &formats,
    .groups = {&thermal_options, &output_endian_options, &output_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return pfm_write(out, reader_raster(reader), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
