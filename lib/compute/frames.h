/* Real rasters of one size, kept so that any part of each can be read. */
#ifndef COMPUTE_FRAMES_H
#define COMPUTE_FRAMES_H

#include "io/spool.h"
#include "raster/raster.h"

/* The caller gives the pool a report; the rest starts as zero. */
struct frames {
    struct pool pool;
    uint64_t count;
    /* Each of these says whether any frame has been so, even before they were last cleared. */
    bool has_doubles, has_wide_integers, has_fractions, from_stream;

    struct buffer *layers;
    struct spool *copies;
    uint64_t copied_bytes;
    bool ends_with_copy;

    size_t layer; /* the last that was read, and the count of frames before it */
    uint64_t before;
    struct buffer *floats;
};

/* The frame is random, and lasts until the frames are cleared. Its errors go to its own report. */
bool frames_lend(struct frames *frames, struct raster *frame);

bool frames_copy(struct frames *frames, struct raster *frame, bool from_stream);

/* A spool that leaves little in memory, unless a frame is from a stream. */
struct spool *frames_new_spool(const struct frames *frames, struct pool *pool);

/* After the last frame, and before any is read. Pixels will count in this order. */
bool frames_seal(struct frames *frames, enum row_order order);

/* As F64, or the frame's own type. Frames are best taken in order. */
bool frames_read(struct frames *frames, uint64_t frame, uint64_t first, size_t count,
                 enum sample_type type, void *to);

void frames_clear(struct frames *frames);

#endif
