/* Joins many images into one: side by side, as channels, as a cube's planes, or by their places. */
#ifndef COMPUTE_JOIN_H
#define COMPUTE_JOIN_H

#include "image/place.h"
#include "io/spool.h"
#include "raster/raster.h"
#include "text/text.h"

enum join_kind { JOIN_LEFT_RIGHT = 1, JOIN_TOP_BOTTOM, JOIN_CHANNELS, JOIN_PLANES, JOIN_MOSAIC };

/* One of the images, whose samples have been copied to a spool. */
struct part {
    struct image image;
    const char *name; /* of its input, for messages */
    const struct spool *spool;
    uint64_t start;
    int64_t x, y;           /* where it lies in the result */
    uint32_t first_channel; /* likewise */
};

/* The caller sets the first three members. The rest start as zero. */
struct join {
    enum join_kind kind;
    struct pool *pool;
    bool keeps; /* the description will be written, so what it loses is worth a note */
    struct buffer *parts;
    struct {
        struct spool *spool;
        uint64_t size;
    } copies[2];                /* of files, which take little memory, and of streams */
    enum place_kind best_place; /* of the parts so far */
    struct image result;        /* once it is planned */
};

static inline size_t join_count(const struct join *join)
{
    return join->parts ? join->parts->size / sizeof(struct part) : 0;
}

static inline struct part *join_part(const struct join *join, size_t index)
{
    return (struct part *)join->parts->data + index;
}

static inline bool join_is_side_by_side(const struct join *join)
{
    return join->kind == JOIN_LEFT_RIGHT || join->kind == JOIN_TOP_BOTTOM;
}

static inline int64_t part_right(const struct part *part)
{
    return part->x + part->image.width;
}

static inline int64_t part_bottom(const struct part *part)
{
    return part->y + (int64_t)part->image.height;
}

/*
 * Copies an image, which is in the host's byte order, and finds where it lies among the others. If
 * it does not fit them, the error goes to the raster's own report.
 */
bool join_add(struct join *join, struct raster *raster, bool is_from_stream);

/* After the last image: works out the result's size, type and description. In join_plan.c. */
bool join_plan(struct join *join);

/* How many images the result has: one, or for JOIN_PLANES one for each part. */
size_t join_results(const struct join *join);

/* Result `index`, from 0, in `pool`. In join_read.c. */
struct raster *raster_joined(const struct join *join, size_t index, enum row_order order,
                             struct pool *pool);

#endif
