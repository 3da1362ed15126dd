/* One header and data unit of a FITS file. See fits(5). */
#ifndef FORMATS_FITS_HDU_H
#define FORMATS_FITS_HDU_H

#include "formats/fits/cards.h"
#include "raster/raster.h"

enum { AXES_MAX = 999 };

struct hdu {
    struct pool pool; /* lasts until the next HDU */
    struct source *source;
    struct buffer *cards;
    struct buffer *primary; /* the cards of HDU 0, once that is past */
    uint64_t number;        /* in its file, from 0 */
    uint64_t start, size;   /* of the data, without padding */
    const char *kind;       /* for people: "image", "table" and so on */
    bool is_image, is_tiled;

    /* Of the image, even where a table of tiles holds it. */
    enum sample_type type;
    size_t axis_count;
    uint64_t axes[AXES_MAX]; /* the first two are 1 where the image has fewer */
    uint64_t planes;

    struct tile_table *tiles; /* once they have been opened */
};

/* Reads the header at the source's position, and claims the data. */
bool hdu_read(struct hdu *hdu);

/* The same for an HDU that is not needed. If it is cut short, this fails but reports nothing. */
bool hdu_pass(struct hdu *hdu);

/* Gets past the data and its padding, which may be missing. */
bool hdu_leave(const struct hdu *hdu);

/* EXTNAME, or PRIMARY for HDU 0, or nothing. */
void hdu_name(const struct hdu *hdu, struct card *name, uint64_t *version);

/*
 * In tiles.c. A compressed image's stored samples, from plane `first`, which counts from 0.
 * Integers that may be null come as floats, with BLANK applied; if they are unsigned 64-bit ones,
 * then with BZERO too, since a double cannot wait for it.
 */
struct raster *hdu_tiles(struct hdu *hdu, struct pool *pool, const struct image *image,
                         uint64_t first);

#endif
