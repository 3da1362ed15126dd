/* What takes all of a matrix's numbers to decide: their decimal mark, unit and precision. */
#ifndef FORMATS_CSV_NUMBERS_H
#define FORMATS_CSV_NUMBERS_H

#include "formats/csv/matrix.h"

/*
 * Decides which of comma and point parts thousands, and gives a note where that is a guess. Fails
 * if the numbers disagree in their marks or unit. The labels must be known.
 */
bool numbers_settle(struct document *document, struct matrix *matrix);

/* Whether any has digits that a float would lose. */
bool numbers_exceed_floats(struct document *document, const struct matrix *matrix);

#endif
