#include "cli/pipe.h"
#include "formats/fpf/fpf.h"

static const struct tool tool = {
    .name = TOOL("pfmtofpf"),
    .summary = "Convert one channel of PFM to FLIR FPF.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &fpf_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
