#include "cli/pipe.h"
#include "formats/flir/flir.h"

static const struct tool tool = {
    .name = TOOL("flirtopfm"),
    .summary = "Convert a FLIR radiometric JPEG, FFF or SEQ file to PFM.",
    .formats = FORMATS(&flir_format),
    .groups = {&output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
