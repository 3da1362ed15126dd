#include "cli/pipe.h"
#include "formats/exr/exr.h"

static const struct tool tool = {
    .name = TOOL("pfmtoexr"),
    .summary = "Convert PFM to OpenEXR.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &exr_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
