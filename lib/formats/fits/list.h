/* What pfminfo prints of a FITS header. */
#ifndef FORMATS_FITS_LIST_H
#define FORMATS_FITS_LIST_H

#include "formats/fits/hdu.h"
#include "image/description.h"

void hdu_list(const struct hdu *hdu, struct listing *listing);

/* The format's `list_stored`. */
void fits_list_stored(const struct stored_header *header, struct fields *fields);

#endif
