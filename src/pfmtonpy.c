#include "cli/tool.h"
#include "formats/npy/npy.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("pfmtonpy"),
    .summary = "Convert PFM to a NumPy .npy array of 32-bit floats.",
    .formats = FORMATS(&pfm_format),
    .groups = {&channel_options},
    .write = npy_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
