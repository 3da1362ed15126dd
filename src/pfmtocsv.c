#include "cli/pipe.h"
#include "formats/csv/csv.h"

static const struct tool tool = {
    .name = TOOL("pfmtocsv"),
    .summary = "Convert PFM to comma-separated text, top row first.",
    .formats = PIPE_FORMATS,
    .groups = {&channel_options},
    .writer = &csv_writer,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    return tool_finish(&run, tool_each_image(&run, run.operands[0]));
}
