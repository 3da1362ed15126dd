#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/pnm/pnm.h"
#include "raster/order.h"

static bool convert(struct reader *reader, struct output *output)
{
    if (reader->format == &pfm_format)
        return pfm_write_verbatim(output, raster_orient(reader_raster(reader), ROWS_TOP_DOWN));
    /* The writer puts the top row first, so it is enough to call the first row the bottom one. */
    reader->entry.image.row_order = ROWS_BOTTOM_UP;
    return pnm_write_alike(output, reader_raster(reader));
}

static const struct tool tool = {
    .name = TOOL("pnmflip-tb"),
    .summary = "Turn PBM, PGM, PPM, PAM or PFM images upside down.",
    .formats = FORMATS(&pnm_format, &pfm_format),
    .groups = {&pnm_plain_options},
    .reads_with_defaults = true,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
