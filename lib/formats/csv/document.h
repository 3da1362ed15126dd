/* The text as a whole: its dialect, and what only the other lines can tell about a line. */
#ifndef FORMATS_CSV_DOCUMENT_H
#define FORMATS_CSV_DOCUMENT_H

#include "formats/csv/summary.h"

/* A count of rows or columns that the user has not given. */
#define NOT_GIVEN UINT32_MAX

struct csv_input {
    char separator, decimal; /* 0 if not given */
    uint32_t skiprows, skipcolumns;
};

struct document {
    const struct csv_input *options;
    struct lines lines;
    char separators[8]; /* those to try, as a string */
    struct dialect dialect;
    struct spot start; /* after -skiprows */
    uint64_t widest;   /* the most cells in a row; 0 until that is needed */
};

/* Skips rows and settles the dialect. The lines must be open. */
bool document_start(struct document *document);

/* Reads a line. At the end and on failure, it gives a blank line and false. */
bool document_read(struct document *document, struct summary *line);

/* The cells of the next line, without the first `skipped`. There are none on failure. */
struct cells document_cells(struct document *document, uint64_t skipped);

/* A parameter and its value, perhaps padded with empty cells, starts no matrix. */
bool line_starts_matrix(struct document *document, const struct summary *line);

/* Another separator that would make a row of the line that was read last, or 0. */
char document_other_separator(const struct document *document);

/* Fails, and names the text in the line. The remedy is added to the message. */
bool document_refuse_line(const struct document *document, const struct summary *line,
                          const char *remedy);

/* Fails for want of any matrix, and names the first line that comes near to being a row. */
bool document_refuse(struct document *document);

/* Whether the text is enough like a matrix to be taken for one unasked. This is in guess.c. */
bool document_is_plausible(struct document *document);

#endif
