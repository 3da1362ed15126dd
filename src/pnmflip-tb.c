#include "cli/tool.h"
#include "formats/pfm/pfm.h"
#include "formats/pnm/pnm.h"
#include "raster/order.h"

static struct raster *convert(struct reader *reader, struct output *output)
{
    (void)output;
    if (reader->format == &pfm_format)
        return raster_orient(reader_raster(reader), ROWS_TOP_DOWN);
    /* The writer puts the top row first, so it is enough to call the first row the bottom one. */
    reader->entry.image.row_order = ROWS_BOTTOM_UP;
    return reader_raster(reader);
}

static bool write_alike(struct output *output, struct raster *raster)
{
    const bool is_pfm = !strcmp(raster->image.format, "pfm");
    return is_pfm ? pfm_write_verbatim(output, raster) : pnm_write_alike(output, raster);
}

static const struct writer writer = {.write = write_alike, .options = {&pnm_plain_options}};

static const struct tool tool = {
    .name = TOOL("pnmflip-tb"),
    .summary = "Turn PBM, PGM, PPM, PAM or PFM images upside down.",
    .formats = FORMATS(&pnm_format, &pfm_format),
    .writer = &writer,
    .reads_with_defaults = true,
    .convert = convert,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
