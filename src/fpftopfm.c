#include "cli/tool.h"
#include "formats/fpf/fpf.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("fpftopfm"),
    .summary = "Convert a FLIR FPF thermal image to PFM.",
    .formats = FORMATS(&fpf_format),
    .groups = {&output_endian_options, &output_order_options},
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
