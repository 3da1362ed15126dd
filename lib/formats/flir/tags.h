/* What a frame hands on to TIFF's own tags, where photogrammetry programs look for it. */
#ifndef FORMATS_FLIR_TAGS_H
#define FORMATS_FLIR_TAGS_H

#include "formats/flir/camera.h"
#include "image/place.h"

/* A JPEG's Exif data, which may be NULL, with the camera record's model and time if it has none. */
struct stored_header flir_tags(const struct buffer *exif, const struct camera *camera,
                               struct pool *pool);

#endif
