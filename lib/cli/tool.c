#include "cli/tool.h"

#include "io/spool.h"
#include "text/number.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

struct settings settings;

static const struct tool *running;
static const struct option_group *groups[TOOL_GROUPS_MAX + 2];
static struct sink output;

static const char *operands(void)
{
    return running->operands ? running->operands : "[file]";
}

static void show_help(const struct option *option, const char *text)
{
    (void)option, (void)text;
    sink_print(&output, "usage: %s [options] %s\n%s\n\n", running->name, operands(),
               running->summary);
    options_help(groups, &output);
    sink_print(&output, "\nSee %s(1) and pfmutils(7).\n", running->name);
    exit(tool_finish(true));
}

static void show_version(const struct option *option, const char *text)
{
    (void)option, (void)text;
    sink_print(&output, "%s (pfmutils) " VERSION "\n", running->name);
    exit(tool_finish(true));
}

static const struct option common_rows[] = {
    {"image", "N", "take only the Nth image, from 1", option_count, .target = &settings.read.image,
     .least = 1, .most = UINT32_MAX},
    {"quiet", NULL, "hide notes, but not errors", option_flag, .target = &settings.quiet},
    {"verbose", NULL, "describe the work on standard error", option_flag,
     .target = &settings.verbose, .netpbm = true},
    {"version", NULL, "print the version", .take = show_version},
    {"help", NULL, "print this help", .take = show_help},
};
static const struct option_group common_options = OPTION_GROUP(common_rows, NULL);

/* A parent may have ignored or blocked SIGPIPE. A file size limit should give a message. */
static void set_signals(void)
{
    sigset_t pipe_only;
    sigemptyset(&pipe_only);
    sigaddset(&pipe_only, SIGPIPE);
    sigprocmask(SIG_UNBLOCK, &pipe_only, NULL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
}

static void set_memory(void)
{
    const char *text = getenv("PFMUTILS_MEMORY");
    uint64_t mebibytes = SPOOL_DEFAULT_MIB;
    if (text && *text && !parse_uint(text, &mebibytes))
        usage_error("bad PFMUTILS_MEMORY \"%.40s\": it must be a whole number of MiB", text);
    const uint64_t wish = size_mul(mebibytes, MIB);
    struct rlimit limit;
    /* Aligning a huge page takes twice its size in addresses, and the rest need room too. */
    const bool tight = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 4 < wish;
    spool_allow(tight ? limit.rlim_cur / 4 : wish);
}

size_t tool_start(const struct tool *tool, int argc, char **argv)
{
    static char standard_input[] = "-";
    running = tool;
    message_start(tool->name);
    set_signals();
    sink_open(&output, STDOUT_FILENO);

    size_t count = 0;
    for (; count < TOOL_GROUPS_MAX && tool->groups[count]; count++)
        groups[count] = tool->groups[count];
    groups[count] = &common_options;
    const size_t given = options_parse(groups, argc, argv);
    if (given > 1 && !tool->operands)
        usage_error("takes one file, not %zu; the result goes to standard output", given);
    for (size_t i = 0; i < count; i++)
        if (groups[i]->finish)
            groups[i]->finish();
    set_memory();
    if (!given)
        argv[0] = standard_input;
    return given ? given : 1;
}

struct sink *tool_output(void)
{
    return &output;
}

void tool_writes_binary(void)
{
    if (isatty(STDOUT_FILENO))
        usage_error("will not write binary to a terminal; usage: %s [options] %s > output",
                    running->name, operands());
}

bool tool_open(struct reader *reader, const char *operand)
{
    const bool standard = !strcmp(operand, "-");
    if (standard && isatty(STDIN_FILENO))
        usage_error("will not read an image from a terminal; usage: %s [options] %s", running->name,
                    operands());
    *reader = (struct reader){.report = {.subject = standard ? "standard input" : operand,
                                         .show = settings.quiet ? NULL : message,
                                         .verbose = settings.verbose},
                              .formats = running->formats,
                              .options = &settings.read};
    return !output.error && reader_open(reader, standard ? NULL : operand, &output);
}

bool tool_close(struct reader *reader)
{
    if (reader->report.failed) {
        sink_flush(&output);
        message_from_reader(reader);
    }
    reader_close(reader);
    return !reader->report.failed;
}

bool tool_each_image(const char *operand, image_fn *handle)
{
    struct reader reader;
    bool handled = tool_open(&reader, operand);
    while (handled && !output.error && reader_next(&reader)) {
        handled = handle(&reader, &output);
        settings.write.written += handled;
    }
    return tool_close(&reader) && handled;
}

int tool_finish(bool succeeded)
{
    if (!sink_close(&output))
        message("cannot write to standard output", strerror(output.error));
    if (succeeded && !output.error)
        return EXIT_SUCCESS;
    return running->exits_like_cmp ? EXIT_USAGE : EXIT_BAD_INPUT;
}

int tool_filter(const struct tool *tool, image_fn *convert, int argc, char **argv)
{
    tool_start(tool, argc, argv);
    if (!tool->writes_text && !(settings.write.pnm && settings.write.plain))
        tool_writes_binary();
    return tool_finish(tool_each_image(argv[0], convert));
}
