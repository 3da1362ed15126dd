/* As much of a binary table as tile compression uses. */
#ifndef FORMATS_FITS_BINTABLE_H
#define FORMATS_FITS_BINTABLE_H

#include "formats/fits/hdu.h"

struct column {
    const char *name; /* given */
    bool present;
    uint64_t offset;       /* in a row */
    size_t pointer_size;   /* for an array in the heap, 4 or 8; else 0 */
    enum sample_type type; /* of the number, or of the array's elements */
};

struct bintable {
    const struct hdu *hdu;
    uint64_t row_size, rows, heap;
    uint64_t window_start; /* a stretch of the rows, so that the source can stay in the heap */
    struct buffer *window;
};

/* Finds the named columns. The HDU's data must be readable in any order. */
bool bintable_open(struct bintable *table, struct hdu *hdu, struct column *columns, size_t count);

/* These leave `value` alone if the column is absent. */
bool bintable_real(struct bintable *table, const struct column *column, uint64_t row,
                   double *value);
bool bintable_integer(struct bintable *table, const struct column *column, uint64_t row,
                      int64_t *value);

/* Appends the array's bytes. A column that is absent has none. */
bool bintable_array(struct bintable *table, const struct column *column, uint64_t row,
                    struct buffer *to);

#endif
