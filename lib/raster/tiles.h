/*
 * Rasters over an array that is stored as separately coded tiles; a strip is a tile as wide as the
 * array. The tiles that lie side by side make a band. Of one band, the tiles that reads have
 * touched are kept decoded. Other threads decode the tiles that are likely to be wanted next, and
 * a damaged tile is an error only if it is then wanted.
 */
#ifndef RASTER_TILES_H
#define RASTER_TILES_H

#include "raster/raster.h"

/* A tile at an edge is cut to the array. */
struct tile {
    uint64_t number;      /* from 0, with the first axis running fastest */
    uint64_t x, y;        /* where it starts along the first two axes */
    uint64_t width, rows; /* the rows count through all the planes that it spans */
    /*
     * Set where tiles are too large to have several in memory. They are then decoded on the main
     * thread, so `fetch` may leave their bytes in the input, for `decode` to read as it goes.
     */
    bool is_huge;

    /* For `decode` only. */
    const uint8_t *stored; /* what `fetch` appended, aligned, with BITS_PADDING zeros after it */
    size_t stored_size;
    uint64_t done; /* how many bytes of pixels earlier calls gave */
};

/* How a format gets its tiles. */
struct tile_codec {
    /* On the main thread, appends to `stored` all that `decode` needs from the input. */
    bool (*fetch)(void *context, const struct tile *tile, struct buffer *stored);
    /* Makes the state and scratch memory with which one thread decodes one tile after another. */
    void *(*new_decoder)(void *context, struct pool *pool);
    /*
     * On any thread, appends the tile's pixels, by rows, taking no memory for more than its data
     * can hold. Errors go to `to->report`, which is also that of the decoder's pool. If it gives
     * only a part it is called again, and then a huge tile need not fit in memory. If it gives
     * nothing, the tile is all zero bytes.
     */
    bool (*decode)(void *decoder, const struct tile *tile, struct buffer *to);
    void *context;
    /* The bytes that are unpacked for a pixel, with any channels that are then dropped. */
    uint64_t unpacked_pixel_size;
};

struct tiling {
    size_t axis_count;            /* at least 1; the first is the width */
    const uint64_t *axes, *sides; /* above 0; a side may exceed its axis; not copied */
    size_t pixel_size;
    struct tile_codec codec;
};

/* Since a tile may span planes, this can outlive the rasters on it. */
struct tiles *tiles_new(struct pool *pool, const struct tiling *tiling);

/*
 * A random raster that starts at `first_row`, which counts through all the planes. If `planes` is
 * above 1, so many planes become its channels, and `image` describes one. `tiles` may be NULL.
 */
struct raster *raster_tiled(struct pool *pool, const struct image *image, struct tiles *tiles,
                            uint64_t first_row, uint32_t planes);

/* The same for an image that is all of its array. Strips have the image's width. */
struct raster *raster_of_tiles(struct pool *pool, const struct image *image, uint64_t tile_width,
                               uint64_t tile_height, uint32_t planes,
                               const struct tile_codec *codec);

#endif
