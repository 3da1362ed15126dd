#include "cli/mapping_options.h"
#include "cli/tool.h"
#include "formats/pnm/pnm.h"
#include "formats/raw/raw.h"

static struct raster *convert(struct reader *reader, struct output *output)
{
    struct mapping mapping = *settings_mapping(output->settings);
    /* Only byte and short have a white of their own. */
    if (!reader->entry.image.maxval) {
        if (mapping.range.rule == RANGE_DEFAULT && mapping.factor == 0)
            mapping.range.rule = RANGE_MINMAX;
        if (!mapping.maxval)
            mapping.maxval = UINT16_MAX;
    }
    return map_raster(reader_raster(reader), &mapping);
}

static const struct tool tool = {
    .name = TOOL("rawtopam"),
    .summary = "Convert RAW, with a header or without, to PAM, PGM or PPM.",
    .formats = FORMATS(&raw_format),
    .groups = {&mapping_options, &nodata_options, &channel_options},
    .writer = &pnm_writer,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
