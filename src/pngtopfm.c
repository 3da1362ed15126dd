#include "cli/mapping_options.h"
#include "cli/pipe.h"
#include "formats/png/png.h"

static const struct tool tool = {
    .name = TOOL("pngtopfm"),
    .summary = "Convert PNG to PFM.",
    .formats = FORMATS(&png_format),
    .groups = {&unmapping_options, &output_endian_options, &output_order_options, &nodata_options,
               &channel_options},
    .writer = &pipe_writer,
    .convert = convert_levels,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
