#include "cli/pipe.h"
#include "formats/flo/flo.h"

static const struct tool tool = {
    .name = TOOL("pfmtoflo"),
    .summary = "Convert PFM whose channels are u, v and 0 to Middlebury .flo optical flow.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &flo_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
