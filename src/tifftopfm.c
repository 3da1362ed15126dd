#include "cli/pipe.h"
#include "formats/tiff/tiff.h"

static const struct tool tool = {
    .name = TOOL("tifftopfm"),
    .summary = "Convert TIFF or GeoTIFF to PFM.",
    .formats = FORMATS(&tiff_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
