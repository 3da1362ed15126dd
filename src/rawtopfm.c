#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/raw/raw.h"

static const struct tool tool = {
    .name = TOOL("rawtopfm"),
    .summary = "Convert RAW, with a header or without, to PFM. Values are unchanged.",
    .formats = FORMATS(&raw_format),
    .groups = {&channel_options},
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
