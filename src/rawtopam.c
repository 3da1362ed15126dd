#include "cli/tool.h"
#include "formats/pnm.h"
#include "formats/raw.h"

static const struct tool tool = {
    .name = TOOL("rawtopam"),
    .summary = "Convert RAW, with a header or without, to PAM, PGM or PPM.",
    .formats = &raw_only,
    .groups = {&raw_input_options, &input_order_options, &mapping_options, &nodata_options,
               &channel_options, &pnm_output_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    struct mapping mapping = settings.mapping;
    /* Only byte and short have a white of their own. */
    if (!reader->entry.image.maxval) {
        if (mapping.range.rule == RANGE_DEFAULT && mapping.factor == 0)
            mapping.range.rule = RANGE_MINMAX;
        if (!mapping.maxval)
            mapping.maxval = UINT16_MAX;
    }
    return pnm_write(out, map_raster(reader_raster(reader), &mapping), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
