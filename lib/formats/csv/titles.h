/* The lines around a matrix: telling titles and footers from rows, and what titles say. */
#ifndef FORMATS_CSV_TITLES_H
#define FORMATS_CSV_TITLES_H

#include "formats/csv/document.h"
#include "formats/csv/grid.h"

/* What comes before a matrix. */
struct titles {
    struct summary above; /* the line right above it */
    bool any;             /* there is a line that is not blank */
    bool names_frame;     /* one is such as "Frame 2" */
    struct grid_header grid;
};

/* Reads the titles, and leaves the first row to be read next. False if there is no row. */
bool titles_read(struct document *document, struct titles *titles);

/* Whether the line is text, or has a label but too few values to be a row. */
bool line_is_text(struct document *document, const struct summary *line);

/* Whether the line has a name for each of the row's columns, but perhaps the first. */
bool line_names_columns(const struct summary *line, const struct summary *row);

/*
 * For a line of empty cells, which was read last, in a matrix that has such a row: whether it only
 * pads a title below. If so, that title is read next.
 */
bool title_follows(struct document *document, const struct summary *row);

/* Fails if the text right under a row, which was read last, is a damaged row and no footer. */
bool footer_check(struct document *document, const struct titles *titles,
                  const struct summary *text, const struct summary *row);

#endif
