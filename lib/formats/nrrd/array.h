/* What a NRRD header means: the array's axes, its images, and their description. */
#ifndef FORMATS_NRRD_ARRAY_H
#define FORMATS_NRRD_ARRAY_H

#include "formats/nrrd/header.h"

enum { NRRD_AXES_MAX = 16 };

struct nrrd_array {
    struct pool *pool; /* holds all that this points to */
    struct nrrd_header header;
    size_t dimension;
    uint64_t sizes[NRRD_AXES_MAX];
    /* The words of each field. NULL if it is absent, or does not have one for each axis. */
    char **per_axis[NRRD_FIELDS];
    size_t x_axis; /* 1 if the first axis is channels, and else 0 */
    struct image image;
    uint64_t planes;
};

/* From the header: sets the rest, with all that the image's samples mean. In array.c. */
bool nrrd_read_array(struct nrrd_array *array);

/*
 * These fill in the description of the array's first image. They return what they had to drop,
 * because it does not fit the array, or NULL. They are in keys.c and space.c.
 */
const char *nrrd_read_keys(const struct nrrd_array *array, struct description *description);
const char *nrrd_read_space(const struct nrrd_array *array, struct description *description);

#endif
