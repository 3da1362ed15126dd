/* Exchanges the rows and columns of a block of items in memory. */
#ifndef RASTER_TURN_H
#define RASTER_TURN_H

#include <stddef.h>

/*
 * Item x of row y of `from`, which has `rows` rows of `columns` items, becomes item y of row x of
 * `to`. An item has `size` bytes, and needs no alignment. A step is the bytes from one row to the
 * next; a negative one makes a quarter turn. It is fastest when `from` fits the level 2 cache.
 */
void copy_transposed(void *to, ptrdiff_t to_step, const void *from, ptrdiff_t from_step,
                     size_t size, size_t rows, size_t columns);

#endif
