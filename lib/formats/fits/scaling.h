/* BSCALE, BZERO and BLANK: what an HDU's stored samples stand for. */
#ifndef FORMATS_FITS_SCALING_H
#define FORMATS_FITS_SCALING_H

#include "formats/fits/hdu.h"
#include "raster/kernels.h"

struct affine hdu_scaling(const struct hdu *hdu);

/*
 * FITS has no signed bytes and no wider unsigned types, but shifts them by half their range. This
 * is the type of the other sign if the scaling does only that, and else the type itself.
 */
enum sample_type shifted_type(enum sample_type type, const struct affine *scaling);

/* The same for the HDU's own type and scaling. */
enum sample_type hdu_value_type(const struct hdu *hdu);

/* Makes that shift, in either direction, on a raster of integers. */
struct raster *raster_other_sign(struct raster *raster);

/* Whether an image of integers has a BLANK. One that is no integer is ignored, with a note. */
bool hdu_blank(const struct hdu *hdu, int64_t *blank);

#endif
