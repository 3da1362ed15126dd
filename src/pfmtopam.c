#include "cli/mapping_options.h"
#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/pnm/pnm.h"

static bool convert(struct reader *reader, struct output *output)
{
    const struct mapping *mapping = settings_mapping(output->settings);
    return pnm_write(output, map_raster(reader_raster(reader), mapping));
}

static const struct tool tool = {
    .name = TOOL("pfmtopam"),
    .summary = "Convert PFM to PAM, PGM or PPM.",
    .formats = FORMATS(&pfm_format),
    .groups = {&mapping_options, &nodata_options, &channel_options, &pnm_output_options},
    .writes_text = pnm_writes_text,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
