/* Works out what was done to an image, from where its pixels lie now and where the source's lay. */
#ifndef FORMATS_NRRD_RETRACE_H
#define FORMATS_NRRD_RETRACE_H

#include "image/place.h"

/*
 * `now` has its origin at a centre, and `cube` has its axes; `source` has `source_axes` after x and
 * y. Sets the map, and makes the cube's axes the source's. False, with the cube as it was, if no
 * cut, scale or turn of the planes leads from the one to the other.
 */
bool nrrd_retrace(const struct grid *now, const struct grid *source, size_t source_axes,
                  struct pixel_map *map, struct cube *cube);

#endif
