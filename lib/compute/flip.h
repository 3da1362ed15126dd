/* The stage that mirrors an image or turns it by quarters. It keeps the type of the samples. */
#ifndef COMPUTE_FLIP_H
#define COMPUTE_FLIP_H

#include "raster/raster.h"

/* Any of the eight ways to lay a picture down. Rows and columns change places first. */
struct flip {
    bool transposes, left_right, top_bottom;
};

/* The flip that does what `first` does, and then what `second` does. */
struct flip flip_compose(struct flip first, struct flip second);

/* A flip that transposes holds the whole image, as a spool does. */
struct raster *raster_flip(struct raster *raster, struct flip flip);

#endif
