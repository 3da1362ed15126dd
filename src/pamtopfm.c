#include "cli/mapping_options.h"
#include "cli/pipe.h"
#include "formats/pnm/pnm.h"

static const struct tool tool = {
    .name = TOOL("pamtopfm"),
    .summary = "Convert PBM, PGM, PPM or PAM to PFM.",
    .formats = FORMATS(&pnm_format),
    .groups = {&unmapping_options, &output_endian_options, &output_order_options, &nodata_options,
               &channel_options},
    .writer = &pipe_writer,
    .convert = convert_levels,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
