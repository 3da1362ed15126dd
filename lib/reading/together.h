/* Reading several inputs side by side. */
#ifndef READING_TOGETHER_H
#define READING_TOGETHER_H

#include "io/spool.h"
#include "reading/reader.h"

/* An input that goes in step with others. If it has only one image, it gives that at every step. */
struct follower {
    struct reader *reader;
    const double *nodata;
    bool is_file;
    uint64_t step, images; /* taken and found so far */
    struct spool *copy;    /* of the first image, as `copied` describes it */
    struct image copied;
};

/* For a reader that has just been opened. `nodata` may be NULL. */
struct follower follower_of(struct reader *reader, const double *nodata);

/* False if there is no image for the next step, and on failure, which the report tells apart. */
bool follower_next(struct follower *follower);

/* Whether the image of this step is not the first one over again. */
static inline bool follower_is_fresh(const struct follower *follower)
{
    return follower->images == follower->step;
}

/* At the first step, if there may be a second: copies the image, unless it can be read again. */
bool follower_keep(struct follower *follower);

/* As reader_values, for this step. */
struct raster *follower_values(struct follower *follower);

/* For a regular file at its first image: whether no other follows. Its rasters go stale. */
bool reader_has_one_image(struct reader *reader);

/* Fails in the raster's report unless it is as wide and high as the image of the input `name`. */
bool raster_fits(const struct raster *raster, const struct image *other, const char *name);

#endif
