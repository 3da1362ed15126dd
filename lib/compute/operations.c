#include "compute/operations.h"

#include "io/cpu.h"

#include <float.h>
#include <math.h>

/* Defines a loop that computes `formula` of the operands a, b and c, of which it may have fewer. */
#define LOOP(name, formula)                                                            \
    static void name(double *restrict to, const double *const *operands, size_t count) \
    {                                                                                  \
        const double *as = operands[0], *bs = operands[1], *cs = operands[2];          \
        for (size_t i = 0; i < count; i++) {                                           \
            const double a = as[i], b = bs[i], c = cs[i];                              \
            (void)b, (void)c;                                                          \
            to[i] = (formula);                                                         \
        }                                                                              \
    }

/* The same with a twin, for what does not call libm. */
#define VECTOR_LOOP(name, formula)                                                            \
    LOOP(name, formula)                                                                       \
    AVX2_TWIN(void, name, (double *restrict to, const double *const *operands, size_t count), \
              name(to, operands, count))

#if HAVE_AVX2
#define TWINS(name) name, name##_avx2
#else
#define TWINS(name) name, NULL
#endif

/* Unlike fmin and fmax, these pass NaN on. */
static inline double lesser(double a, double b)
{
    const double least = a < b ? a : b;
    return a == a ? least : a;
}

static inline double greater(double a, double b)
{
    const double most = a > b ? a : b;
    return a == a ? most : a;
}

VECTOR_LOOP(choose, a != 0 ? b : c)
VECTOR_LOOP(either, (a != 0) | (b != 0) ? 1.0 : 0.0)
VECTOR_LOOP(both, (a != 0) & (b != 0) ? 1.0 : 0.0)
VECTOR_LOOP(equal, a == b ? 1.0 : 0.0)
VECTOR_LOOP(unequal, a != b ? 1.0 : 0.0)
VECTOR_LOOP(below, a < b ? 1.0 : 0.0)
VECTOR_LOOP(not_above, a <= b ? 1.0 : 0.0)
VECTOR_LOOP(above, a > b ? 1.0 : 0.0)
VECTOR_LOOP(not_below, a >= b ? 1.0 : 0.0)
VECTOR_LOOP(add, a + b)
VECTOR_LOOP(subtract, a - b)
VECTOR_LOOP(multiply, (a * b))
VECTOR_LOOP(divide, a / b)
VECTOR_LOOP(negate, -a)
VECTOR_LOOP(deny, a == 0 ? 1.0 : 0.0)
VECTOR_LOOP(square, (a * a))
VECTOR_LOOP(each_abs, fabs(a))
VECTOR_LOOP(each_sqrt, sqrt(a))
VECTOR_LOOP(each_floor, floor(a))
VECTOR_LOOP(each_ceil, ceil(a))
VECTOR_LOOP(each_round, round(a))
VECTOR_LOOP(each_min, lesser(a, b))
VECTOR_LOOP(each_max, greater(a, b))
VECTOR_LOOP(each_clamp, lesser(greater(a, b), c))
VECTOR_LOOP(each_isnan, a != a ? 1.0 : 0.0)
VECTOR_LOOP(each_isfinite, fabs(a) <= DBL_MAX ? 1.0 : 0.0)
LOOP(each_fmod, fmod(a, b))
LOOP(each_pow, pow(a, b))
LOOP(each_hypot, hypot(a, b))
LOOP(each_exp, exp(a))
LOOP(each_log, log(a))
LOOP(each_log2, log2(a))
LOOP(each_log10, log10(a))
LOOP(each_sin, sin(a))
LOOP(each_cos, cos(a))
LOOP(each_tan, tan(a))
LOOP(each_asin, asin(a))
LOOP(each_acos, acos(a))
LOOP(each_atan, atan(a))
LOOP(each_atan2, atan2(a, b))
LOOP(each_sinh, sinh(a))
LOOP(each_cosh, cosh(a))
LOOP(each_tanh, tanh(a))
LOOP(each_asinh, asinh(a))

static const struct operation operations[] = {
    {"?:", 3, 0, TWINS(choose)},
    {"||", 2, 1, TWINS(either)},
    {"&&", 2, 2, TWINS(both)},
    {"==", 2, 3, TWINS(equal)},
    {"!=", 2, 3, TWINS(unequal)},
    {"<", 2, 4, TWINS(below)},
    {"<=", 2, 4, TWINS(not_above)},
    {">", 2, 4, TWINS(above)},
    {">=", 2, 4, TWINS(not_below)},
    {"+", 2, 5, TWINS(add)},
    {"-", 2, 5, TWINS(subtract)},
    {"*", 2, 6, TWINS(multiply)},
    {"/", 2, 6, TWINS(divide)},
    {"%", 2, 6, each_fmod, NULL},
    {"-", 1, 0, TWINS(negate)},
    {"!", 1, 0, TWINS(deny)},
    {"^2", 1, 0, TWINS(square)},
    {"abs", 1, 0, TWINS(each_abs)},
    {"sqrt", 1, 0, TWINS(each_sqrt)},
    {"floor", 1, 0, TWINS(each_floor)},
    {"ceil", 1, 0, TWINS(each_ceil)},
    {"round", 1, 0, TWINS(each_round)},
    {"min", 2, 0, TWINS(each_min)},
    {"max", 2, 0, TWINS(each_max)},
    {"clamp", 3, 0, TWINS(each_clamp)},
    {"isnan", 1, 0, TWINS(each_isnan)},
    {"isfinite", 1, 0, TWINS(each_isfinite)},
    {"pow", 2, 0, each_pow, NULL},
    {"hypot", 2, 0, each_hypot, NULL},
    {"exp", 1, 0, each_exp, NULL},
    {"log", 1, 0, each_log, NULL},
    {"log2", 1, 0, each_log2, NULL},
    {"log10", 1, 0, each_log10, NULL},
    {"sin", 1, 0, each_sin, NULL},
    {"cos", 1, 0, each_cos, NULL},
    {"tan", 1, 0, each_tan, NULL},
    {"asin", 1, 0, each_asin, NULL},
    {"acos", 1, 0, each_acos, NULL},
    {"atan", 1, 0, each_atan, NULL},
    {"atan2", 2, 0, each_atan2, NULL},
    {"sinh", 1, 0, each_sinh, NULL},
    {"cosh", 1, 0, each_cosh, NULL},
    {"tanh", 1, 0, each_tanh, NULL},
    {"asinh", 1, 0, each_asinh, NULL},
};

const struct operation *operation_named(const char *name, size_t length, size_t operands)
{
    for (const struct operation *o = operations; o < operations + COUNT_OF(operations); o++) {
        const bool named = strlen(o->name) == length && !memcmp(o->name, name, length);
        if (named && (!operands || operands == o->operands))
            return o;
    }
    return NULL;
}
