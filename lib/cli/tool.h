/*
 * What every tool does alike: it parses the command line, opens the inputs, hands each image to a
 * writer, and closes standard output. A tool's own file fills in a struct tool, and most then only
 * call tool_filter. src/npytopfm.c is the shortest example.
 */
#ifndef CLI_TOOL_H
#define CLI_TOOL_H

#include "cli/message.h"
#include "writing/output.h"

enum { TOOL_GROUPS_MAX = 10 };

/* Makes the image to be written from the reader's current one. NULL on failure. */
typedef struct raster *convert_fn(struct reader *reader, struct output *output);

struct run;

/* Does all that is to be done with the reader's current image. False on failure. */
typedef bool image_fn(struct run *run, struct reader *reader);

/* What sets one tool apart from the others. Its main function is little more than this. */
struct tool {
    const char *name, *summary;          /* for messages and -help */
    const char *operands;                /* for the usage line; NULL is one optional file */
    const struct format *const *formats; /* that it reads */
    const struct writer *writer;         /* NULL for a tool that prints a report */
    convert_fn *convert;                 /* NULL writes the images as they are read */
    image_fn *handle; /* in place of `convert`, for a tool that does more than write one result */
    /* Its own options, beside the writer's, the formats' and those that every tool has. */
    const struct option_group *groups[TOOL_GROUPS_MAX];

    bool reads_with_defaults; /* it does not offer its formats' options */
    bool computes; /* it needs each image's description, and keeps if its input is kept */
    bool starts_with_formula; /* its first operand may start with a minus sign */
    bool exits_like_cmp;      /* an error is exit 2, since 1 means that the inputs differ */
};

/* All there is to the main function of a tool with one input. */
int tool_filter(const struct tool *tool, int argc, char **argv);

/* The rest are the parts of tool_filter, for tools that have several inputs or print reports. */

/* The state of the running tool. */
struct run {
    const struct tool *tool;
    char **operands; /* with none given, "-" is the first */
    size_t count;
    struct output output;
    struct keeping keeping;
    struct settings settings;
    struct settings no_settings; /* for files that options name */
    struct sink sink;
};

/* Parses the command line. It exits if that is wrong, or asks for -help or -version. */
void tool_start(struct run *run, const struct tool *tool, int argc, char **argv);

/* Ends the tool if standard output is a terminal. */
void tool_writes_binary(const struct run *run);

/* The labels of all formats, so that a reader can name those that it does not read. */
extern const struct label *const *const tool_labels;

/* Fails if the input is also the output, which writing would destroy or make endless. */
bool tool_may_read(struct report *report, const char *operand);

/* Sets up a reader for an operand. Whatever this returns, the reader must be closed. */
bool tool_open(struct run *run, struct reader *reader, const char *operand);

/* The same for a file that an option names. The user's other options do not apply to it. */
bool tool_open_for_option(struct run *run, struct reader *reader, const char *path,
                          const struct format *const *formats);

/* Closes the reader and shows its error. Returns true if there was none. */
bool tool_close(struct run *run, struct reader *reader);

/* Opens an input, handles each of its images and closes it. */
bool tool_each_image(struct run *run, const char *operand);

/* Closes standard output, frees the settings and returns the exit status. */
int tool_finish(struct run *run, bool succeeded);

#endif
