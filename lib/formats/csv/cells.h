/* What is in one line: its cells, their values, and what kind of line that makes it. */
#ifndef FORMATS_CSV_CELLS_H
#define FORMATS_CSV_CELLS_H

#include "formats/csv/lines.h"
#include "text/decimal.h"

enum { NO_SEPARATOR = '\n' };

struct dialect {
    char separator;   /* a blank stands for any run of blanks and tabs */
    bool paired;      /* the comma is the decimal mark as well */
    uint64_t skipped; /* cells at the start of each line */
};

/* A word is NaN or an infinity, in one of their spellings. */
enum cell_kind { CELL_EMPTY, CELL_NUMBER, CELL_WORD, CELL_TEXT };

struct cell {
    enum cell_kind kind;
    const char *text; /* without quotes and blanks */
    struct decimal number;
    const char *end; /* of text */
    float word;      /* the value of a word or an empty cell */
};

struct cells {
    const char *next, *end; /* `next` is NULL after the last cell */
    char separator;
    unsigned marks; /* that a number may have outside quotes */
    bool overflows; /* a number that was converted is too large for a float */
};

/* Walks the line that was read last. */
struct cells cells_start(const struct lines *lines, const struct dialect *dialect);
bool cells_next(struct cells *cells, struct cell *cell);

/* NaN for all but a number. */
double cell_number(const struct cell *cell);

/* Converts up to `count` cells, and returns how many. It stops at text. `marks` is a hint. */
size_t cells_convert(struct cells *cells, unsigned marks, float *to, size_t count);

enum line_kind { LINE_BLANK, LINE_FRAME_TITLE, LINE_TEXT, LINE_EMPTY, LINE_ROW, LINE_LABELLED };

/* A summary, which outlasts the text. Cells are counted from 1 here, and 0 is none. */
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
