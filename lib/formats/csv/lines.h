/* The lines of a text, from any place in it, whatever its encoding and line endings. */
#ifndef FORMATS_CSV_LINES_H
#define FORMATS_CSV_LINES_H

#include "io/source.h"

enum { LINE_PADDING = 16 };

/* UTF-16 is read as Latin-1, with this for each character that Latin-1 lacks. */
#define FOREIGN_CHARACTER '\x7f'

/* How many characters and lines come before. */
struct spot {
    uint64_t at, lines;
};

struct lines {
    const char *text, *end; /* the last line read, with LINE_PADDING bytes after it */
    bool starts_file;       /* it had a byte order mark, as each of several joined files may */
    struct spot next;       /* may be set to go elsewhere */
    uint64_t size;          /* in characters */

    /* If the count is not 0, each line from there on is so many words, however they are wrapped. */
    uint64_t wrapped_from;
    uint32_t wrapped_words;

    struct report *report;
    struct source *source;
    uint64_t origin;
    enum { ONE_BYTE, UTF16_LITTLE, UTF16_BIG } encoding;
    struct buffer *window, *unwrapped;
    uint64_t window_from, window_to;
    uint64_t lone_from, lone_to; /* a run of CRs that is known to have no LF after it */
};

/* The text is the source's next `size` bytes, which it must be able to read in any order. */
bool lines_open(struct lines *lines, struct pool *pool, struct source *source, uint64_t size);

/* False at the end and on failure. */
bool lines_next(struct lines *lines);

/* Ends a text that was cut off before its last line, or before a long line's last cell. */
void lines_drop_fragment(struct lines *lines);

#endif
