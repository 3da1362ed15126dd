/* Rasters over an array whose axes lie in a source in any order, such as by columns. */
#ifndef RASTER_TRANSPOSE_H
#define RASTER_TRANSPOSE_H

#include "io/source.h"
#include "raster/raster.h"

enum axis { AXIS_IMAGE, AXIS_ROW, AXIS_COLUMN, AXIS_CHANNEL, AXES };

/* The samples have no gaps between them. */
struct layout {
    uint64_t start; /* the offset in the source, which is there when the transposer is made */
    uint64_t lengths[AXES];
    uint64_t steps[AXES]; /* in samples; of no account where the length is 1 */
};

/* Holds the array, and keeps a band of rows, or of whole images, in order. */
struct transposer *transposer_new(struct pool *pool, const struct layout *layout,
                                  enum sample_type type, struct source *source);

/* Image `number`, from 0. The transposer may be NULL. */
struct raster *raster_transposed(struct pool *pool, const struct image *image,
                                 struct transposer *transposer, uint64_t number);

/* One grey image that lies by columns, from the source's position. */
struct raster *raster_columns(struct pool *pool, const struct image *image, struct source *source);

#endif
