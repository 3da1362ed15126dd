#include "cli/mapping_options.h"
#include "cli/pipe.h"
#include "formats/pnm/pnm.h"

static struct raster *convert(struct reader *reader, struct output *output)
{
    const struct mapping *mapping = settings_mapping(output->settings);
    return map_raster(reader_raster(reader), mapping);
}

static const struct tool tool = {
    .name = TOOL("pfmtopam"),
    .summary = "Convert PFM to PAM, PGM or PPM.",
    .formats = PIPE_FORMATS,
    .groups = {&mapping_options, &nodata_options, &channel_options},
    .writer = &pnm_writer,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
