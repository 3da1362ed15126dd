/* The machine that takes an expression's steps. Each runs over many samples before the next does.
 */
#ifndef COMPUTE_EVALUATE_H
#define COMPUTE_EVALUATE_H

#include "compute/batches.h"
#include "compute/expression.h"

struct calculation {
    struct batched stage;
    const struct expression *expression;
    struct ring inputs[EXPRESSION_INPUTS_MAX]; /* with no raster if it is not used */
    bool spreads[EXPRESSION_INPUTS_MAX];       /* it is grey, and serves every channel */
    const double *numbers;                     /* from evaluate_prepare */
};

/* Lays out the expression's numbers as the machine wants them. */
bool evaluate_prepare(struct calculation *calculation);

/* The `scratch_size` and the `make` of a calculation's plan. */
size_t evaluate_scratch(const struct expression *expression);
void evaluate_batch(const struct batched *stage, struct batch *batch);

#endif
