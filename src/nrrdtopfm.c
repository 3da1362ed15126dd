#include "cli/pipe.h"

static const struct tool tool = {
    .name = TOOL("nrrdtopfm"),
    .summary = "Convert NRRD to PFM, with its stored values.",
    .formats = FORMATS(&nrrd_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
