/* Samples that a NRRD file holds as text. */
#ifndef FORMATS_NRRD_TEXT_H
#define FORMATS_NRRD_TEXT_H

#include "image/type.h"
#include "io/source.h"

/* A stream of the next `count` numbers in `text`, as samples in the host's byte order. */
struct source *nrrd_text_source(struct pool *pool, struct source *text, enum sample_type type,
                                uint64_t count);

#endif
