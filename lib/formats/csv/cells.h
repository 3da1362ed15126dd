/* The cells of one line, and their values. */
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

/* Passes over cells that are numbers and nothing else, adds their marks, and returns how many. */
size_t cells_pass_numbers(struct cells *cells, unsigned *marks);

/* Tabs are blanks too, unless they separate. */
const char *skip_blanks(const char *text, char separator);

#endif
