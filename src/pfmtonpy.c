#include "cli/pipe.h"
#include "formats/npy/npy.h"

static const struct tool tool = {
    .name = TOOL("pfmtonpy"),
    .summary = "Convert PFM to a NumPy .npy array of 32-bit floats.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &npy_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
