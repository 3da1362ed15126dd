/* A stage that puts a labelled colour bar to the right of a picture. */
#ifndef INSPECT_LEGEND_H
#define INSPECT_LEGEND_H

#include "mapping/map.h"

/* `picture` came from map_apply with this mapping. It stays at the top left, as it is. */
struct raster *raster_with_legend(struct raster *picture, const struct mapping *prepared);

#endif
