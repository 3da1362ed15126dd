/* The cards that an image's description gives to its HDU. */
#ifndef FORMATS_FITS_HEADER_H
#define FORMATS_FITS_HEADER_H

#include "formats/fits/layout.h"

/*
 * These append to the cards of the HDU's structure. For a kept image all that is untrue is brought
 * up to date or dropped. For a plain one, which has a header only by -like, cards stay as they are
 * but for the shift of a cut.
 */
bool header_add_kept(struct buffer *cards, const struct image *image, const struct layout *layout,
                     struct pool *pool);
bool header_add_plain(struct buffer *cards, const struct image *image, const struct layout *layout,
                      struct pool *pool);

#endif
