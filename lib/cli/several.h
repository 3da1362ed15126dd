/* For tools that make each image from several inputs. These show their errors themselves. */
#ifndef CLI_SEVERAL_H
#define CLI_SEVERAL_H

#include "cli/tool.h"
#include "compute/result.h"
#include "compute/statistic.h"

enum { IN_STEP_MAX = 26 };

struct joining {
    /* Judges the command line, once it is known whether the output is kept. It may end the tool. */
    void (*check)(const void *context, bool keeps);
    /* From a real raster of each input. They have one width and height. */
    struct raster *(*join)(const void *context, struct raster *const *inputs,
                           struct result_form form);
    const void *context;
    const uint32_t *channels_named; /* for each input, as a reader has it; may be NULL */
};

/*
 * Joins the first images of the inputs, then the second ones, and so on, and writes each result.
 * An input that has only one image gives it every time.
 */
bool tool_in_step(struct run *run, char *const *operands, size_t count,
                  const struct joining *joining);

/* Writes the statistic of each sample over every image of every operand. */
bool tool_gather(struct run *run, struct method method);

/*
 * A kept input changes how all the others are read, so this turns keeping on if it finds one. If it
 * had to open a stream for that, it returns the operand, and the caller must close `early`; else
 * NULL. A second stream that is kept turns keeping on only when its turn comes.
 */
const char *tool_look_for_kept(struct run *run, struct reader *early);

/* Ends the tool if standard input is named twice. Both of the above call it. */
void check_operands(char *const *operands, size_t count);

#endif
