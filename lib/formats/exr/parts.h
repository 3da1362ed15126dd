/* The headers at the start of a file that is being written. */
#ifndef FORMATS_EXR_PARTS_H
#define FORMATS_EXR_PARTS_H

#include "io/pool.h"

struct exr_outgoing_part {
    struct buffer *header; /* as a layout has it */
    bool has_long_name;    /* of a channel */
    uint32_t chunk_count;
};

/*
 * All that comes before the tables of offsets, or NULL. Several parts are made to agree in what
 * the format demands, and to differ in name, with a note if that changes any.
 */
const struct buffer *exr_start_of_file(const struct exr_outgoing_part *parts, size_t count,
                                       struct pool *pool);

#endif
