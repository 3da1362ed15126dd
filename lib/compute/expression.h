/* Compiles the expressions of pfmcalc(1) into steps for a machine with a stack. */
#ifndef COMPUTE_EXPRESSION_H
#define COMPUTE_EXPRESSION_H

#include "compute/operations.h"
#include "io/pool.h"

/* Inputs are named a to w, since x and y are taken. */
enum { EXPRESSION_INPUTS_MAX = 23, EXPRESSION_NESTING_MAX = 200 };
enum { EXPRESSION_OFFSET_MAX = 1000 };

/* The first four push a value. STEP_APPLY replaces its operands with its result. */
enum step_kind { STEP_NUMBER, STEP_SAMPLE, STEP_X, STEP_Y, STEP_APPLY };

struct step {
    enum step_kind kind;
    uint8_t input;
    uint16_t channel;    /* from 1; 0 is the one that is being computed */
    int16_t right, down; /* from the pixel that is being computed */
    double number;
    const struct operation *operation;
};

struct input_use {
    bool whole;            /* it is named with no channel */
    uint16_t last_channel; /* the highest that is named, or 0 */
    bool has_neighbours;
    uint16_t rows_above, rows_below; /* that those reach */
};

struct expression {
    const struct step *steps;
    size_t parts;         /* one for all channels, or one for each */
    const size_t *bounds; /* the steps of part i are those from bounds[i] up to bounds[i + 1] */
    size_t depth;         /* that the stack reaches */
    uint64_t cost;        /* of all the steps, with an addition as 1 */
    size_t inputs;
    struct input_use uses[EXPRESSION_INPUTS_MAX];
    bool chains_comparisons; /* as in 1<a<2, which compares 2 with a 0 or a 1 */
    bool is_wrong;           /* after a failure: the text is at fault, and not the lack of memory */
};

static inline bool expression_uses(const struct expression *expression, size_t input)
{
    return expression->uses[input].whole || expression->uses[input].last_channel;
}

/* The steps live in the pool, whose report hears of any error. */
bool expression_compile(struct expression *expression, const char *text, size_t inputs,
                        struct pool *pool);

#endif
