#include "cli/tool.h"
#include "formats/csv/csv.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("csvtopfm"),
    .summary = "Convert a matrix of numbers in text, such as CSV or TSV, to PFM.",
    .formats = FORMATS(&csv_format),
    .groups = {&output_endian_options, &output_order_options},
    .write = pfm_write,
};

int main(int argc, char **argv)
{
    return tool_filter(&tool, argc, argv);
}
