#include "cli/pipe.h"
#include "cli/several.h"
#include "compute/calculate.h"
#include "formats/list.h"

static const struct tool tool = {
    .name = TOOL("pfmcalc"),
    .summary = "Compute an expression at each pixel of the files a, b, c..., and write PFM.",
    .operands = "EXPRESSION [file...]",
    .formats = ALL_FORMATS,
    .groups = {&nodata_options, &channel_options},
    .reads_with_defaults = true,
    .starts_with_formula = true,
    .writer = &pipe_writer,
    .computes = true,
};

static struct raster *calculate(const void *expression, struct raster *const *inputs)
{
    return raster_calculate(expression, inputs);
}

int main(int argc, char **argv)
{
    static char *const standard_input[] = {"-"};
    struct run run;
    tool_start(&run, &tool, argc, argv);
    if (!strcmp(run.operands[0], "-"))
        usage_error("needs an expression; usage: %s [options] %s", tool.name, tool.operands);
    char *const *files = run.count > 1 ? run.operands + 1 : standard_input;
    const size_t count = run.count > 1 ? run.count - 1 : 1;
    if (count > EXPRESSION_INPUTS_MAX)
        usage_error("takes at most %d files, a to w, not %zu", EXPRESSION_INPUTS_MAX, count);

    struct expression expression;
    if (!expression_compile(&expression, run.operands[0], count, &run.settings.pool))
        exit_with(&run.settings.report, expression.is_wrong ? EXIT_USAGE : EXIT_BAD_INPUT);
    tool_writes_binary(&run);
    return tool_finish(&run, tool_in_step(&run, files, count, calculate, &expression));
}
