/* What kind of line its cells make one, in a summary that outlasts the text. */
#ifndef FORMATS_CSV_SUMMARY_H
#define FORMATS_CSV_SUMMARY_H

#include "formats/csv/cells.h"

enum line_kind { LINE_BLANK, LINE_FRAME_TITLE, LINE_TEXT, LINE_EMPTY, LINE_ROW, LINE_LABELLED };

/* Cells are counted from 1 here, and 0 is none. */
struct line {
    enum line_kind kind;
    bool comment;
    struct place place;
    uint64_t cells, empties, texts, last_filled, last_text;
    unsigned marks;
    enum cell_kind first_kind;
    double first_number;
    uint64_t culprit; /* the first cell of text, but for a label if there is more */
    char excerpt[32]; /* from that */
};

/* Of the line that was read last. Its place is left for the caller to set. */
struct line line_describe(const struct lines *lines, const struct dialect *dialect);

/* At the end and on failure, it gives a blank line and false. */
bool line_read(struct lines *lines, const struct dialect *dialect, struct line *line);

static inline uint64_t line_number(const struct line *line)
{
    return line->place.lines + 1;
}

static inline uint64_t line_values(const struct line *line)
{
    return line->cells - line->empties - line->texts;
}

static inline bool line_ends_empty(const struct line *line)
{
    return line->last_filled < line->cells;
}

#endif
