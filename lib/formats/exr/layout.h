/* Decides how an image is to be stored as a part: its channels' names and types, and its header. */
#ifndef FORMATS_EXR_LAYOUT_H
#define FORMATS_EXR_LAYOUT_H

#include "formats/exr/header.h"
#include "image/description.h"

struct exr_column {
    const char *name;
    enum sample_type type; /* U32, F16 or F32 */
    uint32_t channel;      /* of the image, from 0 */
};

struct exr_layout {
    /* The caller sets these. */
    enum exr_compression compression;
    bool halves; /* the user asked for every float to become a half */

    struct exr_column *columns; /* one for each of the image's channels, in the order of names */
    size_t pixel_size;
    int32_t top;
    struct buffer *header; /* attributes in any order; of two with one name, the later counts */
    bool has_long_name;    /* of a channel */
    bool had_siblings;     /* it was one of several parts of a file */
};

/* The samples have the types that the image's description gives them. */
bool exr_lay_out(struct exr_layout *layout, const struct image *image, struct pool *pool);

#endif
