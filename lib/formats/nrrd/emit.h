/* Writes a NRRD header. */
#ifndef FORMATS_NRRD_EMIT_H
#define FORMATS_NRRD_EMIT_H

#include "writing/output.h"

/*
 * The raster as its samples are to be written: in the host's byte order, the top row first, and
 * halves as floats. If it is the first plane of its array, this writes the array's header too.
 */
struct raster *nrrd_start_plane(struct output *output, struct raster *raster, const char *encoding);

/* The lines that give the axes and the space, and those of our keys that go with them. */
void nrrd_emit_axes(struct sink *sink, const struct image *image);

/* The lines of other people's keys. Those that no longer hold are left out, with a note. */
void nrrd_emit_other_keys(struct sink *sink, const struct image *image, struct report *report);

/* The kind of the first axis, if that is channels. */
const char *nrrd_emitted_kind(const struct image *image);

#endif
