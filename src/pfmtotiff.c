#include "cli/like.h"
#include "cli/pipe.h"
#include "formats/tiff/tiff.h"

static const struct tool tool = {
    .name = TOOL("pfmtotiff"),
    .summary = "Convert PFM or NRRD to TIFF or GeoTIFF.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &tiff_writer,
};

int main(int argc, char **argv)
{
    return tool_filter_like(&tool, argc, argv);
}
