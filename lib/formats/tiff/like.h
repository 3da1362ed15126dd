/* The georeferencing that -like takes from another file. */
#ifndef FORMATS_TIFF_LIKE_H
#define FORMATS_TIFF_LIKE_H

#include "formats/tiff/directory.h"

enum { LIKE_TAGS_MAX = 8 };

struct tiff_copy {
    enum tiff_tag tag;
    enum tiff_type type;
    uint64_t count;
    const uint8_t *bytes; /* little-endian */
};

struct tiff_like {
    uint64_t width, height;
    size_t count;
    struct tiff_copy tags[LIKE_TAGS_MAX]; /* ascending; with NaN as the no-data value */
};

#endif
