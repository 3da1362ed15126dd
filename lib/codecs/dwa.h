/*
 * OpenEXR's DWAA and DWAB, which differ only in how many rows a chunk has. A channel's name decides
 * how it is stored: colours and luminance under a lossy DCT, alpha as runs, the rest under zlib.
 */
#ifndef CODECS_DWA_H
#define CODECS_DWA_H

#include "io/pool.h"

/* Bytes out for each byte in: 64 floats from one half, which zlib shrinks 1032 times. */
enum { DWA_EXPANSION_MAX = 128 * 1032 };

enum dwa_type { DWA_UINT, DWA_HALF, DWA_FLOAT };

struct dwa_channel {
    const char *suffix; /* the end of its name, after the last dot */
    size_t layer;       /* its layer's place among all, by the order of their names, from 0 */
    enum dwa_type type;
    bool is_linear; /* in perception, so that no curve was applied to it */
    bool is_wanted;
};

/*
 * Layers of R, G and B are stored in the order of their names, up to OpenEXR 3.1 at least. Version
 * 3.4 goes by their first channels instead, and a chunk does not say which it has. Whether the two
 * orders differ here, and a wanted channel is in such a layer.
 */
bool dwa_order_is_disputed(const struct dwa_channel *channels, size_t count, struct pool *pool);

/* What all the chunks of a part share. The channels are in the file's order, and are not copied. */
struct dwa_part *dwa_part_new(struct pool *pool, const struct dwa_channel *channels, size_t count);

/* One serves any number of chunks in turn. What is wrong with a chunk goes to `fault`. */
struct dwa *dwa_new(struct pool *pool, const struct dwa_part *part, struct report *fault);

/* Unpacks what the wanted channels need of a chunk. BITS_PADDING bytes must follow it. */
bool dwa_start(struct dwa *dwa, size_t width, size_t height, const uint8_t *from, size_t size);

/*
 * A row of a wanted channel as little-endian samples, which may be put in `room`. All that is
 * wanted of one row must be taken before the next. NULL if the chunk is damaged.
 */
const uint8_t *dwa_row(struct dwa *dwa, size_t channel, size_t y, uint8_t *room);

#endif
