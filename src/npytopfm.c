#include "cli/pipe.h"
#include "formats/npy/npy.h"

static const struct tool tool = {
    .name = TOOL("npytopfm"),
    .summary = "Convert a NumPy .npy array to PFM. Values are unchanged.",
    .formats = FORMATS(&npy_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
