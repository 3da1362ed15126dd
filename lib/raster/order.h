/* Stages that change the order in which pixels can be had. */
#ifndef RASTER_ORDER_H
#define RASTER_ORDER_H

#include "raster/raster.h"

/* Makes the raster random, by reading all of it into a spool if need be. */
struct raster *raster_rewindable(struct raster *raster);

/* The same picture with its rows in the given order. */
struct raster *raster_orient(struct raster *raster, enum row_order order);

#endif
