/* Walks the chunks of a PNG file, checking each one's CRC. */
#ifndef FORMATS_PNG_CHUNKS_H
#define FORMATS_PNG_CHUNKS_H

#include "image/image.h"
#include "io/source.h"

enum { PNG_PALETTE_MAX = 256 };

struct png {
    struct source *source;
    uint64_t limit; /* the offset that the file must not pass */

    char name[5]; /* of the current chunk */
    uint32_t left, crc;
    bool is_damaged; /* the last CRC that was checked did not match */

    struct image image;   /* as the user sees it: a palette's colours, not its indices */
    unsigned depth, type; /* as in the header */
    bool interlaced;
    unsigned palette_size; /* 0 unless the samples are indices */
    uint8_t palette[PNG_PALETTE_MAX][3];
    uint8_t opacities[PNG_PALETTE_MAX]; /* of the palette's entries, if the image has alpha */

    struct buffer *carried, *scratch; /* see carried.h; both are NULL for PNG_LEVELS */
    bool carries_all;                 /* no chunk was too large for that */
};

/* How much the caller wants of a file. Each includes those before it. */
enum png_interest {
    PNG_LEVELS,
    PNG_CHUNKS, /* those that are carried */
    PNG_ALL     /* a palette's opacities, as an alpha channel */
};

/* Reads from the signature to the start of the image data. */
struct png *png_open(struct pool *pool, struct source *source, uint64_t limit);
struct png *png_open_for(enum png_interest interest, struct pool *pool, struct source *source,
                         uint64_t limit);

/* A source_pull for the image data. */
size_t png_pull_data(void *png, uint8_t *to, size_t size);

/* Gets from anywhere to the end of the file. */
bool png_finish(struct png *png);

#endif
