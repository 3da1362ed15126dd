/* Finds the FLIR frame among a JPEG's segments. The picture itself is never decoded. */
#ifndef FORMATS_FLIR_JPEG_H
#define FORMATS_FLIR_JPEG_H

#include "io/source.h"

struct jpeg {
    struct source *source;
    size_t left;          /* of the current segment */
    unsigned parts, last; /* of the frame: how many have been begun, and the last one's number */
    struct buffer *exif;
    bool cut_short, made_by_dji, has_app3;
};

/* Whether a JPEG starts here as a camera's does. */
bool jpeg_is_next(struct source *source);

/*
 * From a JPEG's start. False if the picture or the input's end comes first, and on failure. `exif`
 * is an empty buffer for the Exif data, or NULL.
 */
bool jpeg_find_frame(struct jpeg *jpeg, struct source *source, struct buffer *exif);

/* A source_pull for the frame, once it has been found. */
size_t jpeg_pull_frame(void *jpeg, uint8_t *to, size_t size);

/* Gets to the JPEG's end, and returns whether it has one. */
bool jpeg_skip_rest(struct jpeg *jpeg);

#endif
