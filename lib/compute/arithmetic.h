/*
 * The four basic operations. They take floats as they lie in an image and can give floats, since
 * loops of their own to widen and narrow would cost more than they do. They still work in double.
 */
#ifndef COMPUTE_ARITHMETIC_H
#define COMPUTE_ARITHMETIC_H

#include "image/type.h"

struct values {
    const void *samples;
    enum sample_type type; /* F32 or F64 */
};

struct arithmetic {
    char sign; /* one of + - * / */
    struct values a, b;
    size_t count;
};

/* `to` is neither operand. */
void arithmetic_to_doubles(double *restrict to, const struct arithmetic *arithmetic);

/* As result_store would store them. False if one is infinite, as it may be through overflow. */
bool arithmetic_to_floats(float *restrict to, const struct arithmetic *arithmetic);

#endif
