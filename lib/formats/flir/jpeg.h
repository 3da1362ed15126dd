/* Finds the FLIR frame among a JPEG's segments. The picture itself is never decoded. */
#ifndef FORMATS_FLIR_JPEG_H
#define FORMATS_FLIR_JPEG_H

#include "io/source.h"

/* The caller sets the source, which is at the start of a JPEG, and zeroes the rest. */
struct jpeg {
    struct source *source;
    size_t left;          /* of the current segment */
    unsigned parts, last; /* of the frame: how many have been begun, and the last one's number */
    bool cut_short, made_by_dji, has_app3;
};

/* Moves to the frame's next part. False if the picture or the input's end comes first. */
bool jpeg_next_part(struct jpeg *jpeg);

/* A source_pull for the frame, once its first part has been found. */
size_t jpeg_pull_frame(void *jpeg, uint8_t *to, size_t size);

/* Gets to the JPEG's end, and returns whether it has one. */
bool jpeg_skip_rest(struct jpeg *jpeg);

#endif
