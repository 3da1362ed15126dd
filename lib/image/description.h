/*
 * All that is known of an image beyond the layout of its samples. A format's reader fills it in, a
 * stage passes it on or adjusts a copy, and a writer puts back what its format has a place for.
 * Images share a description, so none may change the one that it was given.
 */
#ifndef IMAGE_DESCRIPTION_H
#define IMAGE_DESCRIPTION_H

#include "image/image.h"
#include "image/place.h"
#include "text/fields.h"

struct channel {
    const char *name;      /* may be NULL */
    const char *unit;      /* may be NULL; only where the channels differ, else see the image's */
    enum sample_type type; /* as stored in the source, which may be narrower than the image's */
    double gain, offset;   /* a sample stands for sample * gain + offset, as in GDAL */
    uint32_t source;       /* which of the source's channels it is, from 1; 0 if it is new */
};

/* A colour camera's raw frame. */
struct bayer {
    char cell[5];       /* the colours of this image's top left four pixels, as "RGGB"; or empty */
    const char *remark; /* how the header gave the cell, or why it gives none; may be NULL */
};

/* What pfminfo prints of one part of a file. */
struct listing {
    uint64_t planes;        /* how many are stacked in the image's height; 0 if it is no cube */
    bool is_one_of_several; /* its header says that the file may have other parts */
    bool parts_may_differ;  /* so one part may lack a key that another has */
    struct fields location; /* where it is in its file */
    struct fields header;
};

struct description {
    const struct channel *channels; /* may be NULL; read them through image_channel */
    size_t channel_count;           /* if this is not the image's, they are another image's */
    struct place place;
    struct cube cube;
    struct bayer bayer;
    struct stored_header header; /* goes back to its own format; it may be the place's too */
    struct stored_header keys;   /* a NRRD file's own keys, which travel beside any other header */
    bool computed;               /* the values are no longer those that the source held */
    struct listing *listing;     /* NULL unless the reader is listing */
};

/* Never NULL: an image that has no description gets one that says nothing. */
const struct description *description_of(const struct image *image);

/* Gives the image a copy of its description, and returns that to be changed. NULL on failure. */
struct description *description_edit(struct image *image, struct pool *pool);

/* What is known of a channel, from 0. */
struct channel image_channel(const struct image *image, size_t index);

/*
 * Gives the description a new list of `count` channels, and returns that to be changed. They start
 * as those of the image, and past its last as unnamed new ones. NULL on failure.
 */
struct channel *description_edit_channels(struct description *description,
                                          const struct image *image, size_t count,
                                          struct pool *pool);

/*
 * Makes the image one of `count` of its channels, which `indices` gives from 0. It sets all that
 * depends on them: their count, alpha, the tupltype, a unit of their own, and their description.
 */
bool image_pick_channels(struct image *image, const uint32_t *indices, uint32_t count,
                         struct pool *pool);

/* Whether the source told where the planes lie along the cube's axes, or may have. */
bool description_places_planes(const struct description *description);

/* The cell of the image whose pixels `map` takes to those of this cell's image; empty if none. */
struct bayer bayer_move(const struct bayer *bayer, const struct pixel_map *map);

/* For a stage that moves pixels. `map` takes the image's new pixels to its old ones. */
bool image_note_move(struct image *image, const struct pixel_map *map, struct pool *pool);

/* For a stage that works out new values, once it has set the image's type and channels. */
bool image_note_computed(struct image *image, struct pool *pool);

/*
 * For an image that is made from several of one size, once for each after the first: takes the
 * other's place and cube where the image has none yet. They stay in the other's pool.
 */
bool image_inherit(struct image *image, const struct image *other, struct pool *pool);

/* Notes in the image's `report` if it does not lie where that of the input `name` does. */
void image_compare_places(const struct image *image, const struct image *other, const char *name,
                          struct report *report);

/* Copies all that the image points to into the pool, so that it can outlive its reader. */
bool image_detach(struct image *image, struct pool *pool);

/* The same for an image whose description `d`, which may be NULL, is in the pool already. */
bool description_detach(struct description *d, struct image *image, struct pool *pool);

#endif
