#include "cli/pipe.h"
#include "formats/exr/exr.h"

static const struct tool tool = {
    .name = TOOL("exrtopfm"),
    .summary = "Convert OpenEXR to PFM.",
    .formats = FORMATS(&exr_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
