/* NRRD, which is also the stream that -keep writes. See nrrd(5). */
#ifndef FORMATS_NRRD_H
#define FORMATS_NRRD_H

#include "writing/output.h"

extern const struct label nrrd_label;
extern const struct format nrrd_format;

/* For files: with -type, -fill and -compression. */
extern const struct writer nrrd_writer;

/* For the pipe: raw, and in the raster's own type. */
format_write_fn nrrd_write;

#endif
