/* Makes cards that came from elsewhere fit to be written. */
#ifndef FORMATS_FITS_REPAIR_H
#define FORMATS_FITS_REPAIR_H

#include "formats/fits/cards.h"
#include "image/place.h"

/*
 * The cards of a stored header, in printable ASCII and without those that need other HDUs. With
 * `strictly`, any other flaw in a card's form is put right too, or else the card becomes a COMMENT.
 * There are none if the header is another format's. NULL on failure.
 */
struct buffer *repaired_cards(const struct stored_header *header, bool strictly, struct pool *pool);

#endif
