#include "cli/tool.h"
#include "formats/csv/csv.h"
#include "formats/pfm/pfm.h"

static const struct tool tool = {
    .name = TOOL("pfmtocsv"),
    .summary = "Convert PFM to comma-separated text, top row first.",
    .formats = FORMATS(&pfm_format),
    .groups = {&csv_output_options, &channel_options},
    .write = csv_write,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    return tool_finish(&run, tool_each_image(&run, run.operands[0]));
}
