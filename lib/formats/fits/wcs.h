/* The cards of a world coordinate system. A letter after a key's number names another one. */
#ifndef FORMATS_FITS_WCS_H
#define FORMATS_FITS_WCS_H

#include "formats/fits/cards.h"

/* Fails where a user's keys do not make a system, in a header of `naxis` axes. */
bool wcs_check(const struct buffer *cards, size_t naxis);

/* Whether a card of this name belongs to an axis, or counts them. */
bool wcs_has_key(const char *name);

/*
 * Makes copied cards hold for an image of `naxis` axes, which starts `offsets` pixels along each
 * axis of the image that they came from. There must be 99 offsets.
 */
bool wcs_adapt(struct buffer *cards, size_t naxis, const uint64_t *offsets);

/* Moves each WCSAXES before the cards of its system. */
void wcs_order(struct buffer *cards);

#endif
