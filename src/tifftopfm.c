#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/tiff/tiff.h"

static const struct tool tool = {
    .name = TOOL("tifftopfm"),
    .summary = "Convert TIFF or GeoTIFF to PFM.",
    .formats = FORMATS(&tiff_format),
    .groups = {&channel_options, &output_endian_options, &output_order_options},
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
