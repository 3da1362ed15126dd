/*
 * The engine. A raster gives runs of pixels on request. A format supplies the first one, each
 * conversion wraps the one before, and a writer pulls blocks from the last. No stage keeps more
 * than a block, however long the rows are.
 *
 * A stage embeds struct raster as its first member and lives in the image's pool. A function that
 * makes one returns NULL on failure and when given NULL, so a chain needs only one check.
 */
#ifndef RASTER_RASTER_H
#define RASTER_RASTER_H

#include "image/image.h"
#include "io/pool.h"
#include "io/sink.h"
#include "raster/sample.h"

struct raster;

/* Pixels are counted in the raster's own row order. `to` is aligned for the sample type. */
typedef bool raster_read_fn(struct raster *raster, uint64_t first, size_t count, void *to);

/* Converts `count` pixels. Where both forms are the same size, `to` is `from`. */
typedef bool raster_apply_fn(struct raster *raster, void *to, const void *from, size_t count);

/* Reads a run that lies within one row. */
typedef bool raster_piece_fn(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to);

struct raster {
    struct image image;
    struct pool *pool;
    raster_read_fn *read;
    bool random; /* it can be read in any order and again; else once, from the start */
    void *block;
    /*
     * If set, the pixels lie in a file as they are, and this is a short cut to a sink that is one
     * too: for all the rows, or all from the last back. It is as source_send.
     */
    uint64_t (*send)(struct raster *raster, bool backwards, struct sink *sink);

    uint64_t last_first, last_end; /* of the read before, for raster_read_banded */

    /* For a pointwise stage only. */
    struct raster *input;
    raster_apply_fn *apply;
    bool needs_copy; /* `apply` cannot work in place, even if both forms are the same size */
    void (*done)(struct raster *raster); /* if set, called once every pixel has been converted */
    uint64_t converted;
};

/* `size` is that of the struct that embeds the raster; its other members start as zero. */
void *raster_new(struct pool *pool, size_t size, const struct image *image, raster_read_fn *read,
                 bool random);

/* A stage that makes each pixel from the same pixel of its input. The caller adjusts its image. */
void *raster_pointwise(struct raster *input, size_t size, raster_apply_fn *apply);

static inline struct report *raster_report(const struct raster *raster)
{
    return raster->pool->report;
}

/* How many pixels make a block: whole rows where one fits. */
size_t raster_block_pixels(const struct raster *raster);

/* Whether it is large enough for a short cut to be worth its system calls. */
static inline bool raster_spans_blocks(const struct raster *raster)
{
    return raster_block_pixels(raster) < image_pixels(&raster->image);
}

/* Room for one block of this raster's pixels, for whoever reads it. */
void *raster_block(struct raster *raster);

/* A read function's body, for stages that work by rows. */
bool raster_read_pieces(struct raster *raster, uint64_t first, size_t count, void *to,
                        raster_piece_fn *piece);

/*
 * The same, for stages that keep a band of rows. For a reader that goes backwards so do the rows;
 * else it would have each band made thrice.
 */
bool raster_read_banded(struct raster *raster, uint64_t first, size_t count, void *to,
                        raster_piece_fn *piece);

/* Walks a raster in blocks: for (struct cursor c = {.raster = r}; cursor_next(&c);) ... */
struct cursor {
    struct raster *raster;
    uint64_t first;
    size_t count;
    const void *data;
};

/* False at the end and on failure, which the report tells apart. */
bool cursor_next(struct cursor *cursor);

/* Reads the pixels, for the sake of what that checks or counts. */
bool raster_drain(struct raster *raster);

/* Writes the pixels as they are. */
bool raster_write(struct raster *raster, struct sink *sink);

#endif
