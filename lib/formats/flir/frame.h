/* An FFF frame: a directory of records, of which one has the counts and one the constants. */
#ifndef FORMATS_FLIR_FRAME_H
#define FORMATS_FLIR_FRAME_H

#include "formats/flir/camera.h"
#include "formats/png/chunks.h"
#include "raster/raster.h"

struct frame {
    struct source *source;
    uint64_t end;
    struct image counts; /* the width is 0 if there is no raw record */
    struct png *png;     /* NULL if the counts are stored as they are */
    struct camera camera;
};

/* Whether a frame's signature and a valid version come next. */
bool frame_is_next(struct source *source);

/* Makes sure that the whole frame is there, and leaves the source at its counts. */
struct frame *frame_read(struct pool *pool, struct source *source);

struct raster *frame_counts(struct pool *pool, const struct frame *frame);

#endif
