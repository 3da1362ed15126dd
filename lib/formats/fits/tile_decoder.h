/* Turns one row of a compressed image's table into the samples of one tile. */
#ifndef FORMATS_FITS_TILE_DECODER_H
#define FORMATS_FITS_TILE_DECODER_H

#include "formats/fits/hdu.h"

struct tile_decoder;

/* `tiles` is how many the image needs. Sets `type` to that of the samples that will come out. */
struct tile_decoder *tile_decoder_new(struct hdu *hdu, uint64_t tiles, enum sample_type *type);

/* Appends `count` samples in host order. No memory is taken for more than the tile can hold. */
bool tile_decode(struct tile_decoder *decoder, uint64_t tile, uint64_t count, struct buffer *to);

#endif
