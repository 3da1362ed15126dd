#include "cli/tool.h"
#include "formats/fpf/fpf.h"
#include "formats/pfm/pfm.h"
#include "mapping/temperature.h"

static const struct tool tool = {
    .name = TOOL("pfmtofpf"),
    .summary = "Convert one channel of PFM to FLIR FPF.",
    .formats = FORMATS(&pfm_format),
    .groups = {&unit_options, &fpf_output_options, &channel_options},
    .write = fpf_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
