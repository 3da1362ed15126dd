#include "codecs/packbits.h"

enum { NOTHING = 128 };

static bool start_run(struct packbits *run)
{
    int code = source_get(run->source);
    while (code == NOTHING && !run->openexr)
        code = source_get(run->source);
    if (source_peek(run->source, 0) == END_OF_INPUT)
        return false;
    const bool negative = code >= 128;
    run->repeats = negative != run->openexr;
    run->left = (size_t)(negative ? 256 - code + run->repeats : code + 1);
    if (run->repeats)
        run->byte = *run->source->next++;
    return true;
}

size_t packbits_pull(void *packbits, uint8_t *to, size_t size)
{
    struct packbits *run = packbits;
    size_t done = 0;
    for (size_t part = 1; part && done < size && (run->left || start_run(run)); done += part) {
        part = at_most(run->left, size - done);
        if (run->repeats) {
            memset(to + done, run->byte, part);
        } else {
            part = at_most(source_fill(run->source, 1), part);
            memcpy(to + done, run->source->next, part);
            run->source->next += part;
        }
        run->left -= part;
    }
    return done;
}
