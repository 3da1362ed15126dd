/* Where a matrix starts and ends, by the rules in csv(5). Nothing is kept but a few lines. */
#ifndef FORMATS_CSV_MATRIX_H
#define FORMATS_CSV_MATRIX_H

#include "formats/csv/sequence.h"
#include "formats/csv/titles.h"

/* A row, and the character where it starts. */
struct milestone {
    uint64_t row, at;
};

struct matrix {
    uint64_t number;   /* from 1; 0 before the first is found */
    struct spot after; /* where the text after it starts */
    struct titles titles;
    struct summary first;
    uint64_t width, height;    /* labels included */
    struct buffer *milestones; /* some of the rows, from which any other is soon reached */
    uint64_t size_line;        /* its number, if one was left out */

    /* Of all the cells. */
    unsigned marks;
    bool has_units;
    uint64_t filled;

    /* Of the rows after the first, since that may be labels. Each is 0 if there is none. */
    uint64_t first_filled, last_filled;         /* columns, from 1 */
    uint64_t first_filled_row, last_filled_row; /* from 0 */
    uint64_t last_long_row;                     /* the last with more than its first cell */
    uint64_t gap_line;      /* the first with only separators, between two with more */
    uint64_t counting_line; /* the first that counts, under one that does not */

    /* Of the first column. */
    struct sequence column, column_past_corner;
    uint64_t texts, values, placeholders;
    struct summary first_text;

    /* What labels.c and numbers.c decide. */
    bool label_row, label_column;
    unsigned grouping; /* as in a dialect */
};

/* Sets the matrix to before the first. The document must be started. */
bool matrix_start(const struct document *document, struct pool *pool, struct matrix *matrix);

/* Moves on to the next matrix. False if there is none, and on failure. */
bool matrix_find(struct document *document, struct matrix *matrix);

/* The dialect in which its rows give only their values. */
struct dialect matrix_dialect(const struct document *document, const struct matrix *matrix);

/* The numbers in one of the matrix's lines, from the column `from` on. */
struct sequence matrix_row(struct document *document, const struct matrix *matrix,
                           const struct summary *line, uint64_t from);

/* Whether its first row and column are labels around an empty or named corner, as from pandas. */
bool matrix_has_indexes(struct document *document, const struct matrix *matrix);

#endif
