#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/pnm.h"

static const struct tool tool = {
    .name = TOOL("pfmtopam"),
    .summary = "Convert PFM to PAM, PGM or PPM.",
    .formats = &pfm_only,
    .groups = {&mapping_options, &nodata_options, &channel_options, &pnm_output_options,
               &input_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return pnm_write(out, map_raster(reader_raster(reader), &settings.mapping), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
