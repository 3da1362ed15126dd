/* What the text of one cell means. */
#ifndef FORMATS_CSV_CELL_H
#define FORMATS_CSV_CELL_H

#include "text/decimal.h"

enum { NO_SEPARATOR = '\n', UNIT_MAX = 16 };

/* Joins a number's mark if it has thousands separators. They may imply a mark that it lacks. */
enum { MARK_GROUPED = 8 };

/* How a text writes its rows. */
struct dialect {
    char separator;      /* a blank stands for any run of blanks and tabs */
    bool paired;         /* the comma is the decimal mark as well */
    unsigned grouping;   /* the mark that is known to part thousands, or 0 */
    uint64_t skipped;    /* cells at the start of each line */
    char unit[UNIT_MAX]; /* what may follow a number */
};

enum cell_kind {
    CELL_EMPTY,
    CELL_NUMBER,
    CELL_WORD,        /* an infinity, or a word such as NaN that can only be a missing value */
    CELL_PLACEHOLDER, /* such as "-" or "none": a missing value among numbers, and elsewhere text */
    CELL_TEXT,
};

struct cell {
    enum cell_kind kind;
    const char *text, *end; /* without quotes and blanks */
    bool quoted, has_unit;
    struct decimal number;
    float word;     /* the value of any cell that is no number */
    char plain[64]; /* a number that had to be written again to be scanned */
};

/* Sets the kind and value of a cell that has only its text. */
void cell_interpret(struct cell *cell, const struct dialect *dialect);

/* NaN for all but a number. */
double cell_number(const struct cell *cell);

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

#endif
