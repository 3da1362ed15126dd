/* Whether the numbers along a row or column look like its labels. */
#ifndef FORMATS_CSV_SEQUENCE_H
#define FORMATS_CSV_SEQUENCE_H

#include "formats/csv/cells.h"

struct sequence {
    uint64_t length;
    double first, step, last;
    bool miscounts, uneven, not_rising, not_falling;
};

/* A cell that is no number is added as NaN. */
void sequence_add(struct sequence *sequence, double number);

/* Makes a sequence of up to `count` cells. It stops once they are plainly no labels. */
struct sequence sequence_of_cells(struct cells cells, uint64_t count);

/* Whether it is 0, 1, 2... or 1, 2, 3... */
bool sequence_counts(const struct sequence *sequence);

/* Whether it counts, or has three or more numbers at even steps. */
bool sequence_is_index(const struct sequence *sequence);

#endif
