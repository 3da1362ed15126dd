/*
 * The stored header of a PNG: its IHDR, then the chunks of text, colour space and resolution that
 * come before the image data. Each is as in the file, with its length, name and CRC.
 */
#ifndef FORMATS_PNG_CARRIED_H
#define FORMATS_PNG_CARRIED_H

#include "image/description.h"

/* The bits of IHDR's colour type. */
enum { USES_PALETTE = 1, HAS_COLOUR = 2, HAS_ALPHA = 4 };

enum { HEADER_SIZE = 13, DEPTH_AT = 8, COLOUR_TYPE_AT = 9, CHUNK_FRAME = 12 };

/* Escaped, this still fits the header of a NRRD stream. */
#define CARRIED_MAX (256 * KIB)

struct chunk {
    char name[5];
    const uint8_t *data;
    size_t size;
};

bool png_is_carried(const char *name);

bool png_append_chunk(struct buffer *chunks, const char *name, const uint8_t *data, size_t size);

/* Gives the chunk at `*at`, and moves past it. False at the end, and if the chunk is cut short. */
bool png_next_carried(const struct stored_header *header, size_t *at, struct chunk *chunk);

/* The length of the keyword that starts a chunk of text or a profile; 0 if it is malformed. */
size_t png_keyword_length(const struct chunk *chunk);

/* In restore.c. */

/* The chunks that still hold for the image, to follow this IHDR. NULL on failure. */
struct buffer *png_restore(const struct image *image, const uint8_t ihdr[HEADER_SIZE],
                           struct pool *pool);

#endif
