/* Finds where a TIFF file ends, since another image may follow it in the same input. */
#ifndef FORMATS_TIFF_EXTENT_H
#define FORMATS_TIFF_EXTENT_H

#include "formats/tiff/directory.h"
#include "reading/reader.h"

/* Moves the reader's source past the file, all of whose pages have been read. */
void tiff_skip_file(struct tiff_file *file, struct reader *reader);

#endif
