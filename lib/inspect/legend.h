/* A stage that puts a labelled colour bar to the right of a picture. */
#ifndef INSPECT_LEGEND_H
#define INSPECT_LEGEND_H

#include "mapping/map.h"

/* As map_raster, whose picture stays as it is, at the top left. */
struct raster *map_with_legend(struct raster *raster, const struct mapping *mapping);

#endif
