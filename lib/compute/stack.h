/* The stage that gives a statistic of each sample across frames. It works by strips. */
#ifndef COMPUTE_STACK_H
#define COMPUTE_STACK_H

#include "compute/frames.h"
#include "compute/statistic.h"

struct stack;

/* The result has the size and the scale of `like`. The caller adds to the frames. */
struct stack *stack_new(struct pool *pool, const struct image *like, enum statistic statistic,
                        struct frames *frames);

/* Whether so many frames have come that they should be settled. Never so for the median. */
bool stack_is_full(const struct stack *stack);

/* Adds the frames to running totals, and clears them. */
bool stack_settle(struct stack *stack);

/* F64 and bottom-up. */
struct raster *stack_result(struct stack *stack);

#endif
