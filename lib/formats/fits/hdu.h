/* One header and data unit of a FITS file. See fits(5). */
#ifndef FORMATS_FITS_HDU_H
#define FORMATS_FITS_HDU_H

#include "formats/fits/cards.h"
#include "image/description.h"
#include "raster/raster.h"
#include "text/fields.h"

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

/* What ROWORDER says, if anything. */
enum row_order hdu_row_order(const struct hdu *hdu);

/* In describe.c. */
void hdu_describe(const struct hdu *hdu, struct fields *place, struct fields *meta);

/* The Bayer cell at the top left of the picture, whose rows are stored in this order. */
struct bayer hdu_bayer(const struct hdu *hdu, enum row_order order, struct pool *pool);

/* In physical.c. */

/* The stored type, with its sign turned where BZERO is there only to do that. */
enum sample_type hdu_value_type(const struct hdu *hdu);

/* Whether an image of integers has a BLANK. One that is no integer is ignored, with a note. */
bool hdu_blank(const struct hdu *hdu, int64_t *blank);

/* The values of `image`, which starts at plane `first`, from 0. */
struct raster *hdu_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                          uint64_t first);

/*
 * In tiles.c. A compressed image's stored samples, likewise. Integers that may be null come as
 * floats, with BLANK applied; if they are unsigned 64-bit ones, then with BZERO too, since a double
 * cannot wait for it.
 */
struct raster *hdu_tiles(struct hdu *hdu, struct pool *pool, const struct image *image,
                         uint64_t first);

#endif
