/* Colours optical flow by Middlebury's wheel: the hue is the direction, and white is no motion. */
#ifndef INSPECT_FLOW_H
#define INSPECT_FLOW_H

#include "mapping/map.h"

/*
 * As map_prepare and map_apply, for a motion to the right and down in the first two channels. The
 * range runs from 0 to the length that gets the full colour.
 */
struct raster *flow_prepare(struct raster *raster, struct mapping *mapping);
struct raster *flow_apply(struct raster *real, const struct mapping *prepared);

/* The motion is in units of that length. */
struct colour flow_colour(double u, double v, uint32_t maxval);

#endif
