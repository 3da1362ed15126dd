/* The stage that gives a statistic of each sample across frames. It works by strips. */
#ifndef COMPUTE_STACK_H
#define COMPUTE_STACK_H

#include "compute/frames.h"
#include "compute/result.h"
#include "compute/statistic.h"

/* The caller sets the method and adds to the frames. The rest starts as zero. */
struct stack {
    struct method method;
    struct frames frames; /* those that are not settled */

    /* The totals of the others, one strip after another, with rows in this order. */
    struct pool totals_pool;
    struct spool *totals;
    size_t strip; /* in pixels */
    enum row_order row_order;
};

/* Whether so many frames have come that they should be settled. Never so if they must be sorted. */
bool stack_is_full(const struct stack *stack);

/* Adds the frames, which have the size of `like`, to running totals, and clears them. */
bool stack_settle(struct stack *stack, const struct image *like, enum row_order order);

/* It has what is still true of the description of `like`, and is no plane of a cube. */
struct raster *stack_result(struct stack *stack, const struct image *like, struct result_form form,
                            struct pool *pool);

/* After the result's pool has been cleared. */
void stack_clear(struct stack *stack);

#endif
