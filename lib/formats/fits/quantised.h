/* What the integers in a tile stand for: quantised floats, and null pixels. */
#ifndef FORMATS_FITS_QUANTISED_H
#define FORMATS_FITS_QUANTISED_H

#include "formats/fits/hdu.h"

struct quantisation {
    /* The table may have these, and then others for each tile. */
    bool scaled, has_null;
    double scale, zero;
    int64_t null;

    bool has_blank, keeps_zeros, unsigned_64;
    int64_t blank;

    /* The pseudo-random numbers that were added before rounding; NULL if none were. */
    float *dither;
    uint64_t first_outer;
    size_t outer, inner;
};

/* From the header. The caller has set `scaled` and `has_null` where the table has such columns. */
bool quantisation_read(struct quantisation *q, struct hdu *hdu);

/* Before each tile; they count from 0. */
void quantisation_start(struct quantisation *q, uint64_t tile);

/* Turns the tile's next integers, which `values` holds as doubles, into what they stand for. */
void dequantise(struct quantisation *q, double *values, const void *integers, enum sample_type type,
                size_t count);

#endif
