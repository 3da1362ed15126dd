/* The life of a tool: its command line, its inputs and its standard output. */
#ifndef CLI_TOOL_H
#define CLI_TOOL_H

#include "cli/message.h"
#include "cli/settings.h"

enum { TOOL_GROUPS_MAX = 10 };

struct tool {
    const char *name, *summary;
    const char *operands; /* for the usage line; NULL is one optional file */
    const struct formats *formats;
    const struct option_group *groups[TOOL_GROUPS_MAX]; /* beside those that every tool has */
    bool writes_text;
    bool exits_like_cmp; /* trouble is 2, since 1 has another meaning */
};

/* Handles the reader's current image. False if that failed, as the report or the sink tells. */
typedef bool image_fn(struct reader *reader, struct sink *out);

/* All there is to the main function of a tool with one input. */
int tool_filter(const struct tool *tool, image_fn *convert, int argc, char **argv);

/* The parts of that, for the others. */

/* Returns the count of operands, which are now at the front of argv; with none, "-" is put there.
 */
size_t tool_start(const struct tool *tool, int argc, char **argv);

struct sink *tool_output(void);

/* Ends the tool if standard output is a terminal. */
void tool_writes_binary(void);

/* Whatever it returns, the reader must be closed. */
bool tool_open(struct reader *reader, const char *operand);

/* Shows the reader's error, and returns whether there was none. */
bool tool_close(struct reader *reader);

/* Opens an input, handles each of its images and closes it. */
bool tool_each_image(const char *operand, image_fn *handle);

/* Closes standard output and returns the exit status. */
int tool_finish(bool succeeded);

#endif
