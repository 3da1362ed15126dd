/* Finds the chunks of a part through its table of offsets, trusting neither. */
#ifndef FORMATS_EXR_CHUNKS_H
#define FORMATS_EXR_CHUNKS_H

#include "formats/exr/header.h"
#include "io/cache.h"
#include "raster/tiles.h"

/* Checks the part's table, makes sure that the input has its last chunk, and moves `file->end`. */
bool exr_survey(struct exr_file *file, struct exr_part *part);

/* For a surveyed part. */
struct exr_finder {
    const struct exr_file *file;
    const struct exr_part *part;
    struct cache *cache;     /* from the part's table to its end */
    uint64_t start, end;     /* of the chunk that was found last; 0 at first */
    size_t size, plain_size; /* of the data that it ends with, and what that could unpack to */
};

bool exr_find_chunk(struct exr_finder *finder, const struct tile *tile);

#endif
