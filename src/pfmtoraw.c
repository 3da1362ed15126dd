#include "cli/pipe.h"
#include "formats/raw/raw.h"

static const struct tool tool = {
    .name = TOOL("pfmtoraw"),
    .summary = "Convert PFM to RAW.",
    .formats = PIPE_FORMATS,
    .groups = {&raw_type_options, &channel_options},
    .reads_with_defaults = true,
    .writer = &raw_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
