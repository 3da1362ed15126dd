/* Finds the chunks of a part through its table of offsets, trusting neither. */
#ifndef FORMATS_EXR_CHUNKS_H
#define FORMATS_EXR_CHUNKS_H

#include "formats/exr/header.h"
#include "raster/tiles.h"

/* Checks the part's table, makes sure that the input has its last chunk, and moves `file->end`. */
bool exr_survey(struct exr_file *file, struct exr_part *part);

enum { EXR_OFFSETS_KEPT = 4096 };

/* For a surveyed part. The members after the first two start as zero. */
struct exr_finder {
    const struct exr_file *file;
    const struct exr_part *part;
    uint64_t kept_from, kept_to;   /* the entries that are in `offsets` */
    uint64_t last_start, last_end; /* of the chunk found before */
    uint8_t offsets[EXR_OFFSETS_KEPT * 8];
};

/* Moves the source to the tile's data, whose `size` bytes could unpack to its `plain_size`. */
bool exr_find_chunk(struct exr_finder *finder, const struct tile *tile, size_t *size,
                    size_t *plain_size);

#endif
