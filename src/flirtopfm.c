#include "cli/tool.h"
#include "formats/flir/flir.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("flirtopfm"),
    .summary = "Convert a FLIR radiometric JPEG, FFF or SEQ file to PFM.",
    .formats = FORMATS(&flir_format),
    .groups = {&output_endian_options, &output_order_options},
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
