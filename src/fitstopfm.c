#include "cli/tool.h"
#include "formats/fits/fits.h"
#include "formats/gzip/gzip.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("fitstopfm"),
    .summary = "Convert a FITS image, plain or compressed, to PFM.",
    .formats = FORMATS(&fits_format, &gzip_format),
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
