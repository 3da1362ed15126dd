/* The lines of a text, from any place in it, whatever its encoding and line endings. */
#ifndef FORMATS_CSV_LINES_H
#define FORMATS_CSV_LINES_H

#include "io/source.h"

enum { LINE_PADDING = 16 };

/* How many characters and lines come before. */
struct place {
    uint64_t at, lines;
};

struct lines {
    const char *text, *end; /* the last line read, with LINE_PADDING bytes after it */
    struct place next;      /* may be set to go elsewhere */
    uint64_t size;          /* in characters */

    struct report *report;
    struct source *source;
    uint64_t origin;
    enum { ONE_BYTE, UTF16_LITTLE, UTF16_BIG } encoding;
    struct buffer *window;
    uint64_t window_from, window_to;
    uint64_t lone_from, lone_to; /* a run of CRs that is known to have no LF after it */
};

/* The text is the source's next `size` bytes, which it must be able to read in any order. */
bool lines_open(struct lines *lines, struct pool *pool, struct source *source, uint64_t size);

/* False at the end and on failure. */
bool lines_next(struct lines *lines);

/* For a text that was cut off: ends it before its last line, or in a long one before its last cell.
 */
void lines_drop_fragment(struct lines *lines);

#endif
