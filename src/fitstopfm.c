#include "cli/pipe.h"
#include "formats/fits/fits.h"
#include "formats/gzip/gzip.h"

static const struct tool tool = {
    .name = TOOL("fitstopfm"),
    .summary = "Convert a FITS image, plain or compressed, to PFM.",
    .formats = FORMATS(&fits_format, &gzip_format),
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
