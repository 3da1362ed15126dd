/* Which of a matrix's numbers are no data. It takes evidence to drop any; suspicion gets a note. */
#ifndef FORMATS_CSV_LABELS_H
#define FORMATS_CSV_LABELS_H

#include "formats/csv/matrix.h"

/* Decides whether the first row and the first column are labels. */
bool labels_find(struct document *document, struct matrix *matrix);

/* Says what was left out, and what else may be no part of the image. */
void labels_note(struct document *document, const struct matrix *matrix,
                 const struct matrix *before);

/* Says so if the two look like the parts of one image. */
void labels_note_split(struct document *document, const struct matrix *matrix,
                       const struct matrix *before);

#endif
