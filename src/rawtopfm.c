#include "cli/pipe.h"
#include "formats/raw/raw.h"

static const struct tool tool = {
    .name = TOOL("rawtopfm"),
    .summary = "Convert RAW, with a header or without, to PFM. Values are unchanged.",
    .formats = FORMATS(&raw_format),
    .groups = {&channel_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
