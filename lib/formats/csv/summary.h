/* A summary of one line: its kind, and counts of its cells. It stays valid after the text is gone.
 */
#ifndef FORMATS_CSV_SUMMARY_H
#define FORMATS_CSV_SUMMARY_H

#include "formats/csv/cells.h"
#include "formats/csv/lines.h"

enum line_kind {
    LINE_BLANK,
    LINE_FRAME_TITLE, /* such as "Frame 2" */
    LINE_TEXT,
    LINE_EMPTY,    /* only separators */
    LINE_ROW,      /* no text */
    LINE_LABELLED, /* text in the first cell only */
};

struct summary {
    enum line_kind kind;
    struct spot place;
    bool comment, starts_file;
    unsigned marks; /* those of all its numbers */
    enum cell_kind first_kind;
    double first_number;

    /* How many cells there are of each sort. A near miss is text that starts like a number. */
    uint64_t cells, empties, texts, near_misses, units, placeholders;

    /* Which cells these are, from 1; 0 if there is none. */
    uint64_t first_filled, last_filled, last_text;
    uint64_t culprit; /* the first with text, other than a label before more text */
    char excerpt[32]; /* the start of the culprit */
};

/* Sums up the line that was read last. Its place is left for the caller to set. */
struct summary line_describe(const struct lines *lines, const struct dialect *dialect);

static inline uint64_t line_number(const struct summary *line)
{
    return line->place.lines + 1;
}

static inline uint64_t line_values(const struct summary *line)
{
    return line->cells - line->empties - line->texts;
}

/* The values that could not be the words or punctuation of a title. */
static inline uint64_t line_sure_values(const struct summary *line)
{
    return line_values(line) - line->placeholders;
}

/* Whether two lines of text seem to be the same. */
static inline bool line_repeats(const struct summary *line, const struct summary *other)
{
    return line->cells == other->cells && !strcmp(line->excerpt, other->excerpt);
}

static inline bool line_ends_empty(const struct summary *line)
{
    return line->last_filled < line->cells;
}

#endif
