#include "cli/like.h"
#include "cli/pipe.h"
#include "formats/fits/fits.h"

static const struct tool tool = {
    .name = TOOL("pfmtofits"),
    .summary = "Convert PFM, or a kept stream, to FITS.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .reads_with_defaults = true,
    .writer = &fits_writer,
};

int main(int argc, char **argv)
{
    return tool_filter_like(&tool, argc, argv);
}
