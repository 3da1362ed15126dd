/*
 * The half of raster/tiles that decodes. A sweep goes through a range of tile columns, band after
 * band, up or down, and has its tiles decoded as jobs. Small tiles go many to a job.
 */
#ifndef RASTER_SWEEP_H
#define RASTER_SWEEP_H

#include "io/spool.h"
#include "raster/tiles.h"

/* The rows of the array that a raster shows. Each further plane is a further channel. */
struct view {
    uint64_t first_row, height;
    uint32_t planes;
};

/* Where a row of the array lies among the tiles. */
struct band_row {
    uint64_t band, y; /* the number of its band, and where that starts along the second axis */
    uint64_t rows;    /* how many each tile of the band has */
    uint64_t row;     /* which of those it is */
};

struct band_row view_locate(const struct tiling *tiling, const struct view *view, uint64_t y,
                            uint32_t plane);

/* Within a band, the order is by columns, and within a column by planes. */
struct route {
    struct view view;
    uint64_t from, to; /* the columns of tiles; `to` is the first that is left out */
    bool backwards;
};

/* Moves `y` to the nearest row of the route's next band. False if there is none. */
bool route_next_band(const struct tiling *tiling, const struct route *route, uint64_t *y);

struct decoded_tile {
    struct buffer *batch; /* has the pixels of a job's tiles; the caller may take its memory */
    size_t start;         /* of this tile's pixels in it */
    uint64_t size;        /* 0 if they are all zero bytes */
    bool repeats;         /* it has no pixels, since it is the tile of the plane before */
};

/* A tile of more bytes than this is huge. */
#define TILE_MAX (16 * MIB)

/* A tile of more than TILE_MAX bytes of pixels is appended to `spool`, and has no batch. */
struct sweep *sweep_new(struct pool *pool, const struct tiling *tiling, struct spool *spool);

/* Starts again at this row and column. Returns whether any decoded tiles went to waste. */
bool sweep_restart(struct sweep *sweep, const struct route *route, uint64_t y, uint64_t column);

/* Gives the next tile, and lets as many as `ahead` of those after it be decoded meanwhile. */
const struct decoded_tile *sweep_next(struct sweep *sweep, uint64_t ahead);

#endif
