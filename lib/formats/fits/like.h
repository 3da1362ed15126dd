/* A header to copy into the files that we write, so that an image keeps its sky and its history. */
#ifndef FORMATS_FITS_LIKE_H
#define FORMATS_FITS_LIKE_H

#include "formats/fits/hdu.h"
#include "writing/output.h"

/* The output's state under -like. */
struct like {
    size_t axis_count;
    uint64_t axes[AXES_MAX];
    enum row_order row_order; /* as ROWORDER has it; may be unset */
    size_t size;
    char cards[];
};

/* In like_cards.c. Those cards of an HDU that can hold for another image, repaired. */
struct buffer *like_cards(struct pool *pool, const struct hdu *hdu);

/* Appends the copied cards, made right for the image that is next to be written. */
bool like_add(const struct output *output, struct buffer *cards, const struct image *image);

#endif
