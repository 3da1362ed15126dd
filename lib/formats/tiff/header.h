/*
 * The tags that travel with a kept image. They are stored as a little-endian TIFF of one directory
 * and no pixels; tiff(5) lists them. Each is checked for its type and count whenever it is loaded.
 */
#ifndef FORMATS_TIFF_HEADER_H
#define FORMATS_TIFF_HEADER_H

#include "formats/tiff/directory.h"
#include "formats/tiff/tags.h"
#include "image/place.h"

/* From the directory in use. What is flawed is left out. NULL on failure. */
struct tiff_tags *tiff_load_header(struct tiff_file *file, struct pool *pool);

/* The same from a stored header. There are no tags if it is another format's, or none. */
struct tiff_tags *tiff_parse_header(const struct stored_header *header, struct pool *pool);

/* Its format is NULL if the tags are NULL, and on failure. */
struct stored_header tiff_store_header(const struct tiff_tags *tags);

/* The camera, time and position in a JPEG's Exif data, which starts with II or MM. */
struct stored_header tiff_header_of_exif(const uint8_t *bytes, size_t size, struct pool *pool);

#endif
