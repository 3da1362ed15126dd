/* Stages that change the order in which pixels can be had. */
#ifndef RASTER_ORDER_H
#define RASTER_ORDER_H

#include "raster/raster.h"

/* Makes the raster random, by reading all of it into a spool if need be. */
struct raster *raster_rewindable(struct raster *raster);

/* The same picture with its rows in the given order. */
struct raster *raster_orient(struct raster *raster, enum row_order order);

/* Turns a row's number in the given order into its number from the top, or back. */
static inline uint64_t row_from_top(enum row_order order, uint64_t height, uint64_t row)
{
    return order == ROWS_TOP_DOWN ? row : height - 1 - row;
}

#endif
