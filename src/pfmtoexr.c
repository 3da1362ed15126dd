#include "cli/tool.h"
#include "formats/exr/exr.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("pfmtoexr"),
    .summary = "Convert PFM to OpenEXR.",
    .formats = FORMATS(&pfm_format),
    .groups = {&exr_write_options, &channel_options},
    .write = exr_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
