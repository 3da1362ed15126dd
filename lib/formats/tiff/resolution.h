/* The size of a pixel, which TIFF gives as pixels per unit. */
#ifndef FORMATS_TIFF_RESOLUTION_H
#define FORMATS_TIFF_RESOLUTION_H

#include "formats/tiff/tags.h"
#include "image/place.h"

#define MICROMETRE "\302\265m"

/* The distance between neighbours along an axis. */
struct spacing {
    double size;      /* 0 if it is unknown */
    const char *unit; /* may be NULL */
};

/* Of x and y. They are 0 if the tags say nothing, or only that a pixel has a size of 1. */
void resolution_read(const struct tiff_tags *tags, struct spacing spacings[2]);

/* ImageJ has the unit in its description, so then the sizes are written as they are. */
void resolution_write(struct tiff_tags *tags, const struct spacing spacings[2], bool has_own_unit);

/* The size in another unit of length. If either unit is unknown, it stays as it is. */
double spacing_in(const struct spacing *spacing, const char *unit);

/* The name that OME has for a unit of length, or NULL. */
const char *length_symbol(const char *unit);

#endif
