/* Plans the pages of an image or a cube that is to be written: their blocks and their tags. */
#ifndef FORMATS_TIFF_ARRAY_H
#define FORMATS_TIFF_ARRAY_H

#include "formats/tiff/compress.h"
#include "formats/tiff/stack_write.h"
#include "writing/output.h"

struct tiff_array {
    struct stack_layout layout;
    struct image page; /* the size and type of each */
    struct blocking blocking;
    uint64_t blocks;        /* of each page */
    struct tiff_tags *tags; /* of the first page, but for the offsets and sizes of its blocks */
    bool awaits_nan;        /* NaN is to be the no-data value, if any sample is that */
};

/* The image is the array's first plane, in the type to be written. The tags go into the pool. */
bool tiff_plan_array(struct tiff_array *array, const struct output *output,
                     const struct image *image, bool deflate, struct pool *pool);

/* Adds the no-data tag on meeting a NaN. It has no long value, so it moves no directory. */
struct raster *tiff_watch_for_nan(struct raster *raster, struct tiff_array *array);

#endif
