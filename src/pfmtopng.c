#include "cli/mapping_options.h"
#include "cli/pipe.h"
#include "formats/png/png.h"

static const struct option_group png_options = {.check = check_png_maxval};

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct mapping *mapping = settings_mapping(output->settings);
    return map_raster(reader_raster(reader), mapping);
}

static const struct tool tool = {
    .name = TOOL("pfmtopng"),
    .summary = "Convert PFM to PNG.",
    .formats = PIPE_FORMATS,
    .groups = {&mapping_options, &png_options, &nodata_options, &channel_options},
    .writer = &png_writer,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
