/* Makes the source's world coordinate systems hold for an image that was moved or scaled. */
#ifndef FORMATS_FITS_WCS_MOVE_H
#define FORMATS_FITS_WCS_MOVE_H

#include "formats/fits/layout.h"

/*
 * Removes the axes after the second from every system. False if the first two cannot do without
 * them.
 */
bool wcs_flatten(struct buffer *cards);

/* Every system, with SIP. What acts on world coordinates, as TPV does, needs no change. */
void wcs_move(struct buffer *cards, const struct layout *layout);

/* IRAF's way back to the detector's pixels. Without `adds`, only cards that are there change. */
void iraf_move(struct buffer *cards, const struct layout *layout, bool adds);

#endif
