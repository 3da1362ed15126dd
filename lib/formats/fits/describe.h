/* What an HDU's cards tell of its image. */
#ifndef FORMATS_FITS_DESCRIBE_H
#define FORMATS_FITS_DESCRIBE_H

#include "formats/fits/hdu.h"
#include "image/description.h"

/* Of the whole array, whose rows are read in this order. It is in the HDU's pool; NULL on failure.
 */
const struct description *hdu_description(struct hdu *hdu, enum row_order order);

#endif
