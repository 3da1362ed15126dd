/* For tools that take their inputs in turn: finds out beforehand whether any is a kept stream. */
#include "cli/several.h"

#include <sys/stat.h>

/* Whether to look at it might mean waiting, or using it up. */
static bool is_stream(const char *operand)
{
    struct stat status;
    return !strcmp(operand, "-") || (!stat(operand, &status) && !S_ISREG(status.st_mode));
}

/* Looks at a file in silence. Returns whether it opens, and if asked whether it has an image. */
static bool peek_at_file(struct run *run, const char *operand, bool wants_image)
{
    struct reader reader;
    bool sound = tool_open(run, &reader, operand);
    reader.report.show = NULL;
    if (sound)
        reader_look_for_kept(&reader);
    sound = sound && (!wants_image || reader_next(&reader));
    reader_close(&reader);
    return sound;
}

/*
 * Of the streams only the first can be looked at, since one writer may feed them in turn. It is not
 * awaited if a file before it is going to fail.
 */
const char *tool_look_for_kept(struct run *run, struct reader *early)
{
    size_t stream = 0;
    while (stream < run->count && !is_stream(run->operands[stream]))
        stream++;
    bool awaits = stream > 0 && stream < run->count;
    for (size_t i = 0; run->count > 1 && i < run->count && !run->keeping.on; i++)
        if (!is_stream(run->operands[i]))
            awaits &= peek_at_file(run, run->operands[i], awaits && i < stream) || i > stream;
    if (!awaits || run->keeping.on)
        return NULL;
    if (tool_open(run, early, run->operands[stream]))
        reader_look_for_kept(early);
    return run->operands[stream];
}
