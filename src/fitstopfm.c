#include "cli/tool.h"
#include "formats/pfm.h"

static const struct formats formats = {"a FITS file",
                                       {[FORMAT_FITS] = fits_read, [FORMAT_GZIP] = gzip_read}};

static const struct tool tool = {
    .name = TOOL("fitstopfm"),
    .summary = "Convert a FITS image, plain or compressed, to PFM.",
    .formats = &formats,
    .groups = {&hdu_options, &plane_options, &input_order_options},
};

static bool convert(struct reader *reader, struct sink *out)
{
    return pfm_write(out, reader_raster(reader), &settings.write);
}

int main(int argc, char **argv)
{
    return tool_filter(&tool, convert, argc, argv);
}
