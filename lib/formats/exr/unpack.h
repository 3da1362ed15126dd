/* Undoes the compression of a chunk, and gives the rows of its channels. */
#ifndef FORMATS_EXR_UNPACK_H
#define FORMATS_EXR_UNPACK_H

#include "codecs/dwa.h"
#include "formats/exr/choice.h"
#include "raster/tiles.h"

/* What the unpackers of one part share. They do no more for the other channels than they must. */
struct exr_wanted {
    const bool *is_wanted; /* for each of the part's channels */
    const struct dwa_part *dwa;
};

bool exr_want(struct exr_wanted *wanted, const struct exr_part *part, struct exr_list list,
              struct pool *pool);

/* Each thread has its own. Errors go to the pool's report. */
struct exr_unpacker *exr_unpacker_new(struct pool *pool, const struct exr_part *part,
                                      const struct exr_wanted *wanted);

bool exr_unpack(struct exr_unpacker *u, const struct tile *tile);

/*
 * A row of a wanted channel as little-endian samples, or NULL on failure. It may be put in `room`,
 * which has space for two. Rows are taken from the top, all channels of one before the next.
 */
const uint8_t *exr_unpack_row(struct exr_unpacker *u, const struct exr_channel *channel, size_t y,
                              uint8_t *room);

#endif
