/* Finding the matrices in a text, by the rules in csv(5). Nothing is kept but a few lines. */
#ifndef FORMATS_CSV_MATRIX_H
#define FORMATS_CSV_MATRIX_H

#include "formats/csv/summary.h"
#include "raster/raster.h"

/* A count of rows or columns that the user has not given. */
#define NOT_GIVEN UINT32_MAX

struct csv_input {
    char separator, decimal; /* 0 if not given */
    uint32_t skiprows, skipcolumns;
};

struct document {
    const struct csv_input *options;
    struct lines lines;
    struct dialect dialect;
    struct place start; /* after -skiprows */
    uint64_t widest;    /* the most cells in a row; 0 until that is needed */
};

/* What is known of some numbers in a row or column. Anything else among them is NaN. */
struct sequence {
    uint64_t length;
    double first, step, last;
    bool miscounts, uneven, not_rising, not_falling;
};

/* The rows that a reader can start from. */
struct milestone {
    uint64_t row, at;
};

struct matrix {
    struct line above, first;
    uint64_t width, height;
    struct buffer *milestones;
    uint64_t size_line;              /* its number, if one was left out */
    uint64_t point_line, comma_line; /* the first with such a decimal mark */

    /* The first column. */
    struct sequence column, column_past_corner;
    uint64_t texts, values;
    struct line first_text;

    uint64_t empties; /* among all the cells that make up the width */

    bool label_row, label_column; /* these are counted in the width and height */
};

/* document.c: skips rows and settles the dialect. The lines are open. */
bool document_start(struct document *document);

/* Gives a note if the title that was read last would be a row with another separator. */
void document_doubt_title(const struct document *document, const struct line *title);

/* Fails for want of any matrix, with the first line that comes near to being a row. */
bool document_refuse(struct document *document);

bool line_starts_matrix(struct document *document, const struct line *line);

/* guess.c: whether the text is enough like a matrix to be taken for one unasked. */
bool document_is_plausible(struct document *document);

/* matrix.c: reads past the next matrix. False if there is none, and on failure. */
bool matrix_find(struct document *document, struct pool *pool, struct matrix *matrix);

/* Refuses the line for the text in it. */
bool refuse_text(const struct document *document, const struct line *line, const char *remedy);

/* labels.c: decides which edges are labels, and says what else might not be data. */
bool matrix_judge(struct document *document, struct matrix *matrix, bool is_first);

void sequence_add(struct sequence *sequence, double number);

/* pixels.c: a random raster, which parses the rows again. */
struct raster *matrix_raster(struct document *document, const struct matrix *matrix,
                             struct pool *pool, const struct image *image);

#endif
