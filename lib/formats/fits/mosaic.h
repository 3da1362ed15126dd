/* The Bayer pattern of a colour camera's frame. No standard has these cards; see fits(5). */
#ifndef FORMATS_FITS_MOSAIC_H
#define FORMATS_FITS_MOSAIC_H

#include "formats/fits/cards.h"
#include "image/description.h"

/* The cell at the top left of the picture, whose rows are stored in this order. */
struct bayer mosaic_read(const struct buffer *cards, enum row_order order, uint64_t height,
                         struct pool *pool);

/*
 * Makes the cards, which include any ROWORDER, give the cell that the image has. That changes
 * BAYERPAT, or else XBAYROFF and YBAYROFF.
 */
void mosaic_write(struct buffer *cards, const struct image *image, bool by_offsets,
                  struct pool *pool);

void mosaic_remove(struct buffer *cards);

#endif
