/* A stage that takes a box out of an image. */
#ifndef COMPUTE_CUT_H
#define COMPUTE_CUT_H

#include "raster/raster.h"

struct edge {
    bool given;
    int64_t at; /* inclusive, from 0; a negative one counts from the far side */
};

/* A box's extent along one axis, by at most two of three numbers. All zero is the whole side. */
struct extent {
    struct edge first, last;
    uint32_t size;
};

struct box {
    struct extent across, down;
    bool pad; /* what lies outside the image is holes; else that is an error */
};

static inline struct box box_at(uint64_t x, uint64_t y, uint32_t width, uint32_t height)
{
    return (struct box){.across = {.first = {true, (int64_t)x}, .size = width},
                        .down = {.first = {true, (int64_t)y}, .size = height}};
}

/* A rectangle in the coordinates of a map. */
struct bounds {
    double west, south, east, north;
};

/* Sets the box's extents to the pixels that the bounds overlap: of the image, unless it pads. */
bool box_from_bounds(struct box *box, const struct bounds *bounds, const struct image *image,
                     struct report *report);

/*
 * The box from each of the `planes` that are stacked in a raster's height. Of a random raster
 * it reads nothing else.
 */
struct raster *raster_cut(struct raster *whole, const struct box *box, uint64_t planes);

#endif
