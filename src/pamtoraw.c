#include "cli/tool.h"
#include "formats/pnm.h"
#include "formats/raw.h"

static const struct tool tool = {
    .name = TOOL("pamtoraw"),
    .summary = "Convert PBM, PGM, PPM or PAM to RAW.",
    .formats = &netpbm_only,
    .groups = {&raw_output_options, &output_endian_options, &output_order_options,
               &channel_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return raw_write(out, reader_raster(reader), reader->entry.image.type, &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
