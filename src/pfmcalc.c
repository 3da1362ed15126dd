#include "cli/pipe.h"
#include "cli/several.h"
#include "compute/calculate.h"
#include "formats/list.h"

static const struct option rows[] = {
    {"unit", "TEXT", "the unit of a result that is kept", .take = option_text},
};
static const struct option_group unit_options = {OPTIONS(rows, char *, NULL)};

static const struct tool tool = {
    .name = TOOL("pfmcalc"),
    .summary = "Compute an expression at each pixel of the files a, b, c..., and write PFM.",
    .operands = "EXPRESSION [file...]",
    .formats = ALL_FORMATS,
    .groups = {&unit_options, &nodata_options, &channel_options},
    .reads_with_defaults = true,
    .starts_with_formula = true,
    .writer = &pipe_writer,
    .computes = true,
};

struct formula {
    struct expression expression;
    const struct settings *settings;
};

static void check_channels(const void *context, bool keeps)
{
    const size_t parts = ((const struct formula *)context)->expression.parts;
    if (!keeps && parts != 1 && parts != 3)
        usage_error("give one expression, or three for a colour image; %zu channels need -keep",
                    parts);
}

static bool has_gains(const struct image *image)
{
    for (size_t i = 0; i < image->channels; i++) {
        const struct channel channel = image_channel(image, i);
        if (channel.gain != 1 || channel.offset != 0)
            return true;
    }
    return false;
}

static struct raster *calculate(const void *context, struct raster *const *inputs,
                                struct result_form form)
{
    const struct formula *formula = context;
    const struct expression *expression = &formula->expression;
    const char *unit = *(const char *const *)settings_of(formula->settings, &unit_options);
    struct report *report = raster_report(inputs[0]);
    if (!form.keeps && unit)
        report_note(report, "-unit has no effect without -keep, since PFM has no place for one");
    const char *old_unit = inputs[0]->image.unit;
    const bool only_copies =
        expression->bounds[expression->parts] == 1 && expression_uses(expression, 0);
    if (form.keeps && unit && *unit && only_copies && old_unit && strcmp(unit, old_unit) != 0)
        report_note(report,
                    "-unit renames the unit %.40s, and converts no value; the formula must do that",
                    old_unit);
    if (expression->chains_comparisons)
        report_note(report, "in a chain such as 1<a<2, the second comparison gets the 0 or 1 of "
                            "the first; write 1<a && a<2");
    for (size_t i = 0; form.keeps && !unit && i < expression->inputs; i++)
        if (expression_uses(expression, i) && has_gains(&inputs[i]->image))
            report_note(raster_report(inputs[i]),
                        "the formula gets the stored values, and the file's scale and offset are "
                        "dropped; apply them in it, and name the result's unit with -unit");
    struct raster *result = raster_calculate(expression, inputs, form);
    if (result && unit && *unit)
        result->image.unit = unit;
    return result;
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

    struct formula formula = {.settings = &run.settings};
    struct expression *expression = &formula.expression;
    if (!expression_compile(expression, run.operands[0], count, &run.settings.pool))
        exit_with(&run.settings.report, expression->is_wrong ? EXIT_USAGE : EXIT_BAD_INPUT);
    tool_writes_binary(&run);
    uint32_t channels_named[EXPRESSION_INPUTS_MAX];
    for (size_t i = 0; i < count; i++)
        channels_named[i] = expression->uses[i].last_channel;
    const struct joining joining = {check_channels, calculate, &formula, channels_named};
    return tool_finish(&run, tool_in_step(&run, files, count, &joining));
}
