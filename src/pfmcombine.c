#include "cli/pipe.h"
#include "cli/several.h"
#include "formats/list.h"

static const struct option rows[] = {
    {"method", "mean|median|min|max|sum|stddev|count", "of the valid samples at each place (mean)",
     .take = option_choice},
};
static const struct option_group method_options = {OPTIONS(rows, enum statistic, STATISTIC_MEAN)};

static const struct tool tool = {
    .name = TOOL("pfmcombine"),
    .summary = "Combine every image of every input into one PFM, pixel by pixel.",
    .operands = "[file...]",
    .formats = ALL_FORMATS,
    .groups = {&method_options, &nodata_options, &channel_options},
    .reads_with_defaults = true,
    .writer = &pipe_writer,
    .computes = true,
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    tool_writes_binary(&run);
    const enum statistic *method = settings_of(&run.settings, &method_options);
    return tool_finish(&run, tool_gather(&run, *method));
}
