#include "cli/tool.h"
#include "formats/fits/fits.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("pfmtofits"),
    .summary = "Convert PFM to FITS.",
    .formats = FORMATS(&pfm_format),
    .groups = {&fits_output_options, &channel_options, &output_order_options},
    .reads_with_defaults = true,
    .write = fits_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
