/*
 * The base of every stage that works out its pixels on threads. The image is cut into batches of
 * one size. The main thread loads each batch's input, in order, and any thread makes its pixels.
 * Such a raster is read once, from the start.
 */
#ifndef COMPUTE_BATCHES_H
#define COMPUTE_BATCHES_H

#include "compute/result.h"
#include "io/jobs.h"
#include "raster/raster.h"

struct batch {
    struct job job;
    uint64_t first;
    size_t count;
    void *pixels;  /* where `make` puts them */
    void *scratch; /* the stage's own; it starts as zeros, and serves one batch after another */
    struct losses losses; /* for result_store */

    /* Private. */
    void *room;
    bool is_loaded;
};

struct batched;

enum { CACHE_LINE = 64 };

/* The next address at which a cache line starts. Vectors that straddle two lines are slow. */
static inline void *start_of_line(void *memory)
{
    return (uint8_t *)memory + -(uintptr_t)memory % CACHE_LINE;
}

struct batch_plan {
    size_t pixels;         /* in each batch but the last */
    uint64_t scratch_size; /* in bytes */
    double cost;           /* of a sample, against copying it; with 0 no thread is started */
    bool (*load)(struct batched *stage, struct batch *batch);
    void (*make)(const struct batched *stage, struct batch *batch);
    bool watches_integers, keep_helps; /* as in result.h */
};

/* A stage embeds this as its first member. */
struct batched {
    struct raster raster;
    struct batch_plan plan;

    /* Private. */
    struct jobs *jobs;
    const struct batch *current;
    uint64_t next;  /* the first pixel that no batch has been given yet */
    bool is_direct; /* the batch is made at `direct`, in the reader's own memory */
    void *direct;
    struct losses losses;
};

/* `size` is that of the struct that embeds it. The stage is ready after batched_start. */
void *batched_new(struct pool *pool, size_t size, const struct image *image);

bool batched_start(struct batched *stage, const struct batch_plan *plan);

/*
 * The pixels of an input that batches are working on, with some rows before and after them. They
 * are read once into a ring, which the threads share.
 */
struct ring {
    struct raster *input;
    uint64_t before, after; /* in rows */
    bool has_rows;          /* it holds each row whole and in one piece */
    uint8_t *pixels;
    uint64_t capacity, loaded; /* in pixels */
};

/* For a stage that has started. The caller has set the first four members. */
bool ring_allocate(struct ring *ring, const struct batched *stage);

/* For `load`. */
bool ring_load(struct ring *ring, const struct batch *batch);

/* The pixels that follow lie in one piece up to the end of the row, or else of the batch. */
static inline const void *ring_at(const struct ring *ring, uint64_t pixel)
{
    return ring->pixels + (size_t)(pixel % ring->capacity) * image_pixel_size(&ring->input->image);
}

#endif
