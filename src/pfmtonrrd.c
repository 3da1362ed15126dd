#include "cli/pipe.h"

static const struct tool tool = {
    .name = TOOL("pfmtonrrd"),
    .summary = "Convert PFM, or a kept stream, to a NRRD file.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &nrrd_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
