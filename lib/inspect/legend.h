/* A stage that puts a labelled colour bar to the right of a picture. */
#ifndef INSPECT_LEGEND_H
#define INSPECT_LEGEND_H

#include "mapping/map.h"

/*
 * As map_raster, or as flow_apply, whose picture is at the top left. A tiny one is enlarged, and
 * holes get a colour of their own, with a swatch.
 */
struct raster *map_with_legend(struct raster *raster, const struct mapping *mapping, bool is_flow);

#endif
