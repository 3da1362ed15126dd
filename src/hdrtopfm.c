#include "cli/pipe.h"
#include "formats/hdr/hdr.h"

static const struct tool tool = {
    .name = TOOL("hdrtopfm"),
    .summary = "Convert a Radiance .hdr picture to PFM. Values are unchanged.",
    .formats = FORMATS(&hdr_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
