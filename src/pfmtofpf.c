#include "cli/tool.h"
#include "formats/fpf.h"
#include "formats/pfm.h"

static const struct tool tool = {
    .name = TOOL("pfmtofpf"),
    .summary = "Convert one channel of PFM to FLIR FPF.",
    .formats = &pfm_only,
    .groups = {&thermal_options, &channel_options, &input_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return fpf_write(out, reader_raster(reader), &settings.read.thermal, &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
