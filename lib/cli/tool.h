/* The life of a tool: its command line, its inputs and its standard output. */
#ifndef CLI_TOOL_H
#define CLI_TOOL_H

#include "cli/message.h"
#include "writing/output.h"

enum { TOOL_GROUPS_MAX = 10 };

/* Handles the reader's current image. False if that failed, as the report or the sink tells. */
typedef bool image_fn(struct reader *reader, struct output *output);

struct tool {
    const char *name, *summary;
    const char *operands; /* for the usage line; NULL is one optional file */
    const struct format *const *formats;
    /* Beside those that every tool has and, unless it reads with defaults, those of its formats. */
    const struct option_group *groups[TOOL_GROUPS_MAX];
    bool reads_with_defaults;
    bool starts_with_formula; /* its first operand may start with a minus sign */

    /* For tool_each_image, one of these: a writer for the values as they are read, or more. */
    format_write_fn *write;
    image_fn *convert;

    bool (*writes_text)(const struct settings *settings); /* for tool_filter; NULL is never */
    bool exits_like_cmp; /* trouble is 2, since 1 has another meaning */
};

/* All there is to the main function of a tool with one input. */
int tool_filter(const struct tool *tool, int argc, char **argv);

/* The parts of that, for the others. */

struct run {
    const struct tool *tool;
    char **operands; /* with none given, "-" is the first */
    size_t count;
    struct output output;
    struct settings settings, no_settings;
    struct sink sink;
};

void tool_start(struct run *run, const struct tool *tool, int argc, char **argv);

/* Ends the tool if standard output is a terminal. */
void tool_writes_binary(const struct run *run);

/* Those of all formats, for a reader. */
extern const struct label *const *const tool_labels;

/* Fails if the input is also the output, which writing would destroy or make endless. */
bool tool_may_read(struct report *report, const char *operand);

/* Whatever it returns, the reader must be closed. */
bool tool_open(struct run *run, struct reader *reader, const char *operand);

/* As tool_open, for a file that an option names: in these formats, and with no options. */
bool tool_open_aside(struct run *run, struct reader *reader, const char *path,
                     const struct format *const *formats);

/* Shows the reader's error, and returns whether there was none. */
bool tool_close(struct run *run, struct reader *reader);

/* Opens an input, handles each of its images and closes it. */
bool tool_each_image(struct run *run, const char *operand);

/* Closes standard output, frees the settings and returns the exit status. */
int tool_finish(struct run *run, bool succeeded);

#endif
