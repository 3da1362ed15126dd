#include "cli/pipe.h"
#include "formats/flo/flo.h"

static const struct tool tool = {
    .name = TOOL("flotopfm"),
    .summary = "Convert Middlebury .flo optical flow to PFM, as u, v and 0.",
    .formats = FORMATS(&flo_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
