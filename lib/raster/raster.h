/*
 * A raster is an image whose pixels are made on demand: it gives any run of them that is asked for.
 *
 * A tool is a chain of rasters. A format's reader supplies the first. Each later one is a "stage",
 * which gets pixels from the one before, and converts, cuts or filters them. A writer drives the
 * chain, by asking the last stage for one block after another. So a tool holds a few blocks at a
 * time, and not the image.
 *
 * A stage is a struct whose first member is a struct raster, and it lives in the image's pool. A
 * function that adds a stage returns NULL if it fails, and also if it is given NULL. So only the
 * end of a chain needs to be checked.
 */
#ifndef RASTER_RASTER_H
#define RASTER_RASTER_H

#include "image/image.h"
#include "io/pool.h"
#include "io/sink.h"
#include "raster/sample.h"

struct raster;

/*
 * Puts `count` pixels in `to`, which is aligned for the sample type. Pixels are numbered from 0,
 * row after row, in the raster's own row order.
 */
typedef bool raster_read_fn(struct raster *raster, uint64_t first, size_t count, void *to);

/* Converts `count` pixels. If a pixel keeps its size, `to` is `from`, unless `needs_copy` is set.
 */
typedef bool raster_apply_fn(struct raster *raster, void *to, const void *from, size_t count);

/* Reads a run that lies within one row. */
typedef bool raster_piece_fn(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to);

struct raster {
    struct image image;
    struct pool *pool;
    raster_read_fn *read;
    bool random; /* it can be read in any order, and more than once; else only from start to end */
    void *block; /* see raster_block */
    /*
     * Set if the pixels lie in a file just as they are to be written. It has the kernel copy the
     * rows to a sink that is a file too, the last row first if `backwards`. It returns how many
     * bytes were copied, which may be none; the caller writes the rest in the usual way.
     */
    uint64_t (*send)(struct raster *raster, bool backwards, struct sink *sink);

    /* The pixels that the last read asked for, from which raster_read_banded tells its direction.
     */
    uint64_t last_first, last_end;

    /* For a pointwise stage only. */
    struct raster *input;
    raster_apply_fn *apply;
    bool needs_copy; /* `apply` cannot work in place, even if both forms are the same size */
    void (*done)(struct raster *raster); /* if set, called once every pixel has been converted */
    uint64_t converted;                  /* how many have been */
};

/* Makes a stage. `size` is that of the struct that embeds the raster; the rest of it is zero. */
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

/* Whether it is larger than one block. If not, a short cut is not worth its system calls. */
static inline bool raster_spans_blocks(const struct raster *raster)
{
    return raster_block_pixels(raster) < image_pixels(&raster->image);
}

/* Room for one block of this raster's pixels, for whoever reads it. */
void *raster_block(struct raster *raster);

/* Carries out a read for a stage that works by rows: it calls `piece` for each row in the run. */
bool raster_read_pieces(struct raster *raster, uint64_t first, size_t count, void *to,
                        raster_piece_fn *piece);

/*
 * The same, for a stage that keeps a band of rows. If the reads go from the last block to the
 * first, it takes the rows of each block backwards too, so that each band is made only once.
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

/* Reads the next block. False at the end and on failure, which the report tells apart. */
bool cursor_next(struct cursor *cursor);

/* Reads all the pixels and throws them away, so that the stages check or count them. */
bool raster_drain(struct raster *raster);

/* Writes the pixels as they are. */
bool raster_write(struct raster *raster, struct sink *sink);

#endif
