/*
 * The stage that changes an image's size. Its input is real (see raster_real), but for
 * SCALE_NEAREST, which takes any type. The result has the same type, and can be read in any order
 * if the input can. Invalid samples get no weight.
 */
#ifndef COMPUTE_SCALE_H
#define COMPUTE_SCALE_H

#include "raster/raster.h"

/* Where no sample is valid, the first two give NaN and the others the first that they cover. */
enum scale_filter {
    SCALE_AREA = 1, /* each sample weighs as much as is covered of it */
    SCALE_TRIANGLE, /* bilinear, between the centres of pixels */
    SCALE_NEAREST,
    SCALE_SUM,   /* the total of the valid samples, or NaN; only for raster_reduce */
    SCALE_BOXES, /* each sample goes whole into one pixel; only for shrinking */
};

/* A side that is given as 0 follows the other, to keep the aspect. */
struct raster *raster_scale(struct raster *real, uint32_t width, uint32_t height,
                            enum scale_filter filter);

/* Each pixel stands for a square of this side. Those at the right and bottom may be cut short. */
struct raster *raster_reduce(struct raster *real, uint32_t side, enum scale_filter filter);

#endif
