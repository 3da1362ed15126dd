#include "cli/pipe.h"
#include "cli/several.h"
#include "formats/list.h"

static bool check_method(void *state, struct settings *settings)
{
    const struct method *method = state;
    if (settings_given(settings, "sigma") && method->statistic != STATISTIC_CLIP)
        return FAIL(&settings->report, "-sigma needs -method=clip");
    return method->sigma > 0 || FAIL(&settings->report, "-sigma must be above 0");
}

#define AT(member) .at = offsetof(struct method, member)
static const struct option rows[] = {
    {"method", "mean|median|min|max|sum|stddev|count|clip",
     "of the valid samples at each place (mean)", option_choice, AT(statistic)},
    {"sigma", "S", "clip leaves out what is S deviations from the median (3)", option_real,
     AT(sigma), .least = 0, .most = 1000},
};
static const struct option_group method_options = {
    OPTIONS(rows, struct method, .statistic = STATISTIC_MEAN, .sigma = 3), .check = check_method};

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
    const struct method *method = settings_of(&run.settings, &method_options);
    return tool_finish(&run, tool_gather(&run, *method));
}
