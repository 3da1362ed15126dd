/* Lists what -keep would carry of an image, beside its samples. */
#ifndef INSPECT_KEPT_H
#define INSPECT_KEPT_H

#include "image/description.h"

/* Adds a field for each thing that is known. A failure goes to the report of the fields' pool. */
void kept_list(const struct image *image, uint64_t height, struct fields *fields);

#endif
