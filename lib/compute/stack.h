/*
 * Frames of one size, and a statistic of each sample across them. The work goes by strips, so
 * every frame must be at hand: it is either lent to the stack, or copied into a spool.
 */
#ifndef COMPUTE_STACK_H
#define COMPUTE_STACK_H

#include "compute/statistic.h"
#include "raster/raster.h"

struct stack;

/* The result has the size and the scale of `like`. */
struct stack *stack_new(struct pool *pool, const struct image *like, enum statistic statistic);

/* A frame is a real raster. One that is lent is random, and lasts until it is settled. */
bool stack_lend(struct stack *stack, struct raster *frame);

/* Copies go to a temporary file, unless one comes `from_stream`: then as with any spool. */
bool stack_copy(struct stack *stack, struct raster *frame, bool from_stream);

/* Whether so many frames have come that they should be settled. Never so for the median. */
bool stack_is_full(const struct stack *stack);

/* Adds the frames to running totals, and has no more need of them. */
bool stack_settle(struct stack *stack);

/* F64 and bottom-up. */
struct raster *stack_result(struct stack *stack);

#endif
