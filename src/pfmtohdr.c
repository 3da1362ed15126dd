#include "cli/pipe.h"
#include "formats/hdr/hdr.h"

static const struct tool tool = {
    .name = TOOL("pfmtohdr"),
    .summary = "Convert PFM to a Radiance .hdr picture.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &hdr_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
