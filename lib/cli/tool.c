#include "cli/tool.h"

#include "cli/arguments.h"
#include "cli/process.h"
#include "formats/list.h"

#include <stdlib.h>
#include <unistd.h>

const struct label *const *const tool_labels = ALL_LABELS;

struct common {
    bool quiet, verbose, version, help;
};

#define AT(member) .at = offsetof(struct common, member)
static const struct option common_rows[] = {
    {"quiet", NULL, "hide notes, but not errors", option_flag, AT(quiet)},
    {"verbose", NULL, "describe the work on standard error", option_flag, AT(verbose),
     .netpbm = true},
    {"version", NULL, "print the version", option_flag, AT(version)},
    {"help", NULL, "print this help", option_flag, AT(help)},
};
static const struct option_group common_options = {OPTIONS(common_rows, struct common, 0)};

static const char *usage_operands(const struct run *run)
{
    return run->tool->operands ? run->tool->operands : "[file]";
}

static int failure_status(const struct run *run)
{
    return run->tool->exits_like_cmp ? EXIT_USAGE : EXIT_BAD_INPUT;
}

/* Formats' options come last, under headings, if there are several formats. */
static bool offer_options(struct settings *settings, const struct tool *tool, bool headings)
{
    for (size_t i = 0; i < TOOL_GROUPS_MAX && tool->groups[i]; i++)
        settings_offer(settings, tool->groups[i], false);
    for (size_t i = 0; tool->writer && i < WRITER_GROUPS_MAX && tool->writer->options[i]; i++)
        settings_offer(settings, tool->writer->options[i], false);
    if (!tool->reads_with_defaults && !headings)
        settings_offer_formats(settings, tool->formats);
    settings_offer(settings, &image_options, false);
    settings_offer(settings, &common_options, false);
    if (!tool->reads_with_defaults)
        settings_offer_formats(settings, tool->formats);
    return !settings->report.failed;
}

static void answer_and_exit(struct run *run, bool with_help, bool headings)
{
    const struct tool *tool = run->tool;
    if (with_help) {
        sink_print(&run->sink, "usage: %s [options] %s\n%s\n\n", tool->name, usage_operands(run),
                   tool->summary);
        arguments_help(&run->settings, headings ? tool->formats : NULL, &run->sink);
        sink_print(&run->sink, "\nSee %s(1) and pfmutils(7).\n", tool->name);
    } else {
        sink_print(&run->sink, "%s (pfmutils) " VERSION "\n", tool->name);
    }
    exit(tool_finish(run, true));
}

static const char *input_name(const char *operand)
{
    return strcmp(operand, "-") ? operand : "standard input";
}

bool tool_may_read(struct report *report, const char *operand)
{
    const enum overlap overlap = process_overlap(operand);
    if (overlap == OVERLAP_EMPTIED)
        return FAIL(report, "empty input: it is also the output, so the shell emptied it before "
                            "this tool could start; write to another file");
    return overlap == OVERLAP_NONE ||
           FAIL(report, "this input is also the output; write to another file");
}

/* The output of one input must not land on another that is yet to be read. */
static void protect_operands(const struct run *run)
{
    for (size_t i = 1; run->sink.is_file && i < run->count; i++) {
        struct report report = {.subject = input_name(run->operands[i])};
        if (process_overlap(run->operands[i]) == OVERLAP_WITH_CONTENTS &&
            !tool_may_read(&report, run->operands[i]))
            exit_with(&report, failure_status(run));
    }
}

void tool_start(struct run *run, const struct tool *tool, int argc, char **argv)
{
    static char standard_input[] = "-";
    struct settings *settings = &run->settings;
    memset(run, 0, offsetof(struct run, sink));
    run->tool = tool;
    run->output = (struct output){
        .writer = tool->writer, .sink = &run->sink, .settings = settings, .keeping = &run->keeping};
    message_start(tool->name);
    process_start();
    sink_open(&run->sink, STDOUT_FILENO);

    const bool headings = formats_are_all(tool->formats, tool_labels);
    if (!offer_options(settings, tool, headings))
        exit_with(&settings->report, failure_status(run));
    const struct syntax syntax = {tool->starts_with_formula, headings ? tool->formats : NULL};
    run->operands = argv;
    run->count = arguments_parse(settings, &syntax, argc, argv);
    const struct common *common = settings_of(settings, &common_options);
    if (common->help || common->version)
        answer_and_exit(run, common->help, headings);
    if (run->count > 1 && !tool->operands)
        usage_error("takes one file, not %zu; the result goes to standard output", run->count);
    if (!settings_check(settings))
        exit_with(&settings->report, EXIT_USAGE);
    run->output.row_order = *(const enum row_order *)settings_of(settings, &output_order_options);
    run->output.byte_order =
        *(const enum byte_order *)settings_of(settings, &output_endian_options);
    run->keeping.on = *(const bool *)settings_of(settings, &keep_options);
    /* A converter to PFM gives PFM unless it is told otherwise, even from NRRD. */
    run->keeping.follows_input = tool->computes || !settings_offers(settings, &keep_options);
    process_set_limits();
    if (!run->count)
        argv[run->count++] = standard_input;
    protect_operands(run);
}

void tool_writes_binary(const struct run *run)
{
    if (isatty(STDOUT_FILENO))
        usage_error("will not write binary to a terminal; usage: %s [options] %s > output",
                    run->tool->name, usage_operands(run));
}

static bool open_input(struct run *run, struct reader *reader, const char *operand,
                       const struct format *const *formats, struct settings *settings)
{
    const struct common *common = settings_of(&run->settings, &common_options);
    const bool standard = !strcmp(operand, "-");
    const bool is_for_option = settings != &run->settings;
    if (standard && isatty(STDIN_FILENO))
        usage_error("will not read an image from a terminal; usage: %s [options] %s",
                    run->tool->name, usage_operands(run));
    *reader = (struct reader){.report = {.subject = input_name(operand),
                                         .show = common->quiet ? NULL : message,
                                         .verbose = common->verbose},
                              .formats = formats,
                              .labels = tool_labels,
                              .settings = settings,
                              .keeping = is_for_option ? NULL : &run->keeping,
                              .describes = run->tool->computes,
                              .is_for_option = is_for_option};
    return !run->sink.error && tool_may_read(&reader->report, operand) &&
           reader_open(reader, standard ? NULL : operand, &run->sink);
}

bool tool_open(struct run *run, struct reader *reader, const char *operand)
{
    return open_input(run, reader, operand, run->tool->formats, &run->settings);
}

bool tool_open_for_option(struct run *run, struct reader *reader, const char *path,
                          const struct format *const *formats)
{
    return open_input(run, reader, path, formats, &run->no_settings);
}

bool tool_close(struct run *run, struct reader *reader)
{
    if (reader->report.failed) {
        sink_flush(&run->sink);
        message_from_reader(reader);
    }
    /* After a failure there is no telling what would have had an effect. */
    struct report silent = {0};
    settings_note_idle(reader->settings,
                       reader->started && !run->sink.error ? &reader->report : &silent);
    reader_close(reader);
    return !reader->report.failed;
}

/* From the size of the input, as if the images that follow were like this one. */
static uint64_t pixels_after(const struct reader *reader)
{
    const struct source *source = reader->source;
    if (!source->seekable || reader->images->count || reader->entry.end > source->size)
        return 0;
    return (source->size - reader->entry.end) / image_pixel_size(&reader->entry.image);
}

static bool convert_image(struct run *run, struct reader *reader)
{
    convert_fn *convert = run->tool->convert;
    struct output *output = &run->output;
    output->pixels_to_come = pixels_after(reader);
    return output_write(output, convert ? convert(reader, output) : reader_raster(reader));
}

bool tool_each_image(struct run *run, const char *operand)
{
    image_fn *handle = run->tool->handle ? run->tool->handle : convert_image;
    struct reader reader;
    bool handled = tool_open(run, &reader, operand);
    while (handled && !run->sink.error && reader_next(&reader))
        handled = handle(run, &reader);
    return tool_close(run, &reader) && handled;
}

int tool_finish(struct run *run, bool succeeded)
{
    if (run->output.finish)
        run->output.finish(&run->output);
    if (!sink_close(&run->sink))
        message("cannot write to standard output", strerror(run->sink.error));
    pool_clear(&run->settings.pool);
    return succeeded && !run->sink.error ? EXIT_SUCCESS : failure_status(run);
}

int tool_filter(const struct tool *tool, int argc, char **argv)
{
    struct run run;
    tool_start(&run, tool, argc, argv);
    if (!tool->writer->writes_text || !tool->writer->writes_text(&run.settings))
        tool_writes_binary(&run);
    return tool_finish(&run, tool_each_image(&run, run.operands[0]));
}
