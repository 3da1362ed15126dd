/*
 * Rasters over an array that is stored as separately coded tiles; a strip is a tile as wide as the
 * array. The tiles that lie side by side make a band, and one band is kept decoded.
 */
#ifndef RASTER_TILES_H
#define RASTER_TILES_H

#include "raster/raster.h"

/* A tile at an edge is cut to the array. */
struct tile {
    uint64_t number;      /* from 0, with the first axis running fastest */
    uint64_t x, y;        /* where it starts along the first two axes */
    uint64_t width, rows; /* the rows count through all the planes that it spans */
    uint64_t done;        /* how many bytes of it earlier calls gave */
};

/*
 * Appends the tile's pixels, by rows, taking no memory for more than its data can hold. A decoder
 * that gives only a part is called again, and then a huge tile need not fit in memory. One that
 * gives nothing says that the tile is all zero bytes.
 */
typedef bool tile_decode_fn(void *context, const struct tile *tile, struct buffer *to);

struct tiling {
    size_t axis_count;            /* at least 1; the first is the width */
    const uint64_t *axes, *sides; /* above 0; a side may exceed its axis; not copied */
    size_t pixel_size;
    tile_decode_fn *decode;
    void *context;
};

/* Since a tile may span planes, this can outlive the rasters on it. */
struct tiles *tiles_new(struct pool *pool, const struct tiling *tiling);

enum { TILE_SLOTS = 3 };

/*
 * A random raster from `first_row`, which counts through all the planes. Rasters that are read side
 * by side each need a `slot` of their own, below TILE_SLOTS. `tiles` may be NULL.
 */
struct raster *raster_tiled(struct pool *pool, const struct image *image, struct tiles *tiles,
                            uint64_t first_row, size_t slot);

/* The same for an image that is all of its array. Strips have the image's width. */
struct raster *raster_of_tiles(struct pool *pool, const struct image *image, uint64_t tile_width,
                               uint64_t tile_height, tile_decode_fn *decode, void *context);

#endif
