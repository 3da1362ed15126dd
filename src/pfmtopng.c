#include "cli/mapping_options.h"
#include "cli/pipe.h"
#include "formats/png/png.h"
#include "raster/channels.h"

static const struct option_group png_options = {.check = check_png_maxval};

static struct raster *convert(struct reader *reader, struct output *output)
{
    struct raster *raster = raster_picture(reader_raster(reader), "PNG");
    struct mapping mapping = *settings_mapping(output->settings);
    /* New levels might as well use the whole of PNG's depth. */
    if (raster && !map_keeps_levels(&mapping, &raster->image))
        mapping.maxval = map_maxval(&mapping, &raster->image) > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
    return map_raster(raster, &mapping);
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
