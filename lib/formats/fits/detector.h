/* Cards outside the standard that speak of the pixels: their size, binning and regions. */
#ifndef FORMATS_FITS_DETECTOR_H
#define FORMATS_FITS_DETECTOR_H

#include "formats/fits/layout.h"

bool is_detector_card(const struct card *card);

/* Brings them up to date, or drops them with a note. */
void detector_move(struct buffer *cards, const struct layout *layout);

/* Only shifts the corner of a scanned plate, and drops nothing. */
void plate_shift(struct buffer *cards, const struct layout *layout);

#endif
