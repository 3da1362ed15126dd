#include "cli/pipe.h"
#include "formats/fpf/fpf.h"

static const struct tool tool = {
    .name = TOOL("fpftopfm"),
    .summary = "Convert a FLIR FPF thermal image to PFM.",
    .formats = FORMATS(&fpf_format),
    .groups = {&output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
