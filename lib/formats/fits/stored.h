/*
 * The header that travels with an image: NAXIS, NAXISn and any ROWORDER of the source, and then its
 * other cards, less those that describe the stored bytes.
 */
#ifndef FORMATS_FITS_STORED_H
#define FORMATS_FITS_STORED_H

#include "formats/fits/hdu.h"
#include "image/place.h"

/* For an HDU whose rows are read in this order. It has what the HDU inherits, too. */
struct stored_header stored_header_of(const struct hdu *hdu, enum row_order order,
                                      struct pool *pool);

struct source_shape {
    size_t count;
    uint64_t lengths[GRID_AXES_MAX]; /* of the first axes; the first two are at least there */
    uint64_t planes;
    enum row_order row_order; /* may be unset */
};

/* False if the header is not one of ours, or gives no shape. */
bool stored_shape(const struct stored_header *header, struct source_shape *shape);

/*
 * Removes the cards that describe stored bytes, and the repeats of a key. Those from index `own` on
 * are inherited, so their commentary goes too.
 */
bool cards_thin(struct buffer *cards, size_t own, struct pool *pool);

#endif
