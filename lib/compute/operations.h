/* The operators and functions of expressions, as loops over arrays. */
#ifndef COMPUTE_OPERATIONS_H
#define COMPUTE_OPERATIONS_H

#include "io/bytes.h"

enum { OPERANDS_MAX = 3 };

/* `to` is none of the operands. Those that it does not take must be readable all the same. */
typedef void operation_fn(double *restrict to, const double *const *operands, size_t count);

struct operation {
    const char *name; /* as it is written */
    size_t operands;
    unsigned precedence; /* of an operator between two operands that groups to the left; else 0 */
    unsigned cost;       /* roughly, with an addition as 1 */
    operation_fn *run;   /* NULL for those of arithmetic.h */
};

/* The one with this name and so many operands; with 0, any number. NULL if there is none. */
const struct operation *operation_named(const char *name, size_t length, size_t operands);

#endif
