#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/raw/raw.h"

static const struct tool tool = {
    .name = TOOL("pfmtoraw"),
    .summary = "Convert PFM to RAW.",
    .formats = FORMATS(&pfm_format),
    .groups = {&raw_type_options, &raw_output_options, &output_endian_options,
               &output_order_options, &channel_options},
    .reads_with_defaults = true,
    .write = raw_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
