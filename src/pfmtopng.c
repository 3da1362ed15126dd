#include "cli/tool.h"
#include "formats/pfm.h"
#include "formats/png.h"

static const struct option_group png_options = {.finish = check_png_maxval};

static const struct tool tool = {
    .name = TOOL("pfmtopng"),
    .summary = "Convert PFM to PNG.",
    .formats = &pfm_only,
    .groups = {&mapping_options, &png_options, &nodata_options, &channel_options,
               &input_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return png_write(out, map_raster(reader_raster(reader), &settings.mapping), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
