/* Walking the cells of one line. */
#ifndef FORMATS_CSV_CELLS_H
#define FORMATS_CSV_CELLS_H

#include "formats/csv/cell.h"

struct cells {
    const char *next, *end; /* `next` is NULL after the last cell */
    const struct dialect *dialect;
    unsigned marks; /* that a number may have outside quotes */
};

/* The line must have a line ending or a NUL after it, and then LINE_PADDING bytes. */
struct cells cells_start(const char *text, const char *end, const struct dialect *dialect);
bool cells_next(struct cells *cells, struct cell *cell);

/*
 * These hurry through the cells that come next, as long as they are plain numbers, and return how
 * many that was. The first adds their decimal marks to `marks`.
 */
size_t cells_pass_plain(struct cells *cells, unsigned *marks);
size_t cells_convert_plain(struct cells *cells, float *to, size_t most);

/* Tabs are blanks too, unless they separate. */
const char *skip_blanks(const char *text, char separator);

#endif
