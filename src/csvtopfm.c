#include "cli/pipe.h"
#include "formats/csv/csv.h"

static const struct tool tool = {
    .name = TOOL("csvtopfm"),
    .summary = "Convert a matrix of numbers in text, such as CSV or TSV, to PFM.",
    .formats = FORMATS(&csv_format),
    .groups = {&output_endian_options, &output_order_options},
    .writer = &pipe_writer,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
