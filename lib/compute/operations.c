#include "compute/operations.h"

#include "io/cpu.h"

#include <float.h>
#include <math.h>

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

/* The text, count of operands and precedence of each, a name for its loop, and its formula. */
#define OPERATIONS(X)                                             \
    X("?:", 3, 0, choose, a != 0 ? b : c)                         \
    X("||", 2, 1, either, ((a != 0) | (b != 0)) ? 1.0 : 0.0)      \
    X("&&", 2, 2, both, ((a != 0) & (b != 0)) ? 1.0 : 0.0)        \
    X("==", 2, 3, equal, a == b ? 1.0 : 0.0)                      \
    X("!=", 2, 3, unequal, a != b ? 1.0 : 0.0)                    \
    X("<", 2, 4, below, a < b ? 1.0 : 0.0)                        \
    X("<=", 2, 4, not_above, a <= b ? 1.0 : 0.0)                  \
    X(">", 2, 4, above, a > b ? 1.0 : 0.0)                        \
    X(">=", 2, 4, not_below, a >= b ? 1.0 : 0.0)                  \
    X("+", 2, 5, add, a + b)                                      \
    X("-", 2, 5, subtract, a - b)                                 \
    X("*", 2, 6, multiply, (a * b))                               \
    X("/", 2, 6, divide, a / b)                                   \
    X("%", 2, 6, fmod, fmod(a, b))                                \
    X("-", 1, 0, negate, -a)                                      \
    X("!", 1, 0, deny, a == 0 ? 1.0 : 0.0)                        \
    X("^2", 1, 0, square, (a * a))                                \
    X("abs", 1, 0, abs, fabs(a))                                  \
    X("sqrt", 1, 0, sqrt, sqrt(a))                                \
    X("floor", 1, 0, floor, floor(a))                             \
    X("ceil", 1, 0, ceil, ceil(a))                                \
    X("round", 1, 0, round, round(a))                             \
    X("min", 2, 0, min, lesser(a, b))                             \
    X("max", 2, 0, max, greater(a, b))                            \
    X("clamp", 3, 0, clamp, lesser(greater(a, b), c))             \
    X("isnan", 1, 0, isnan, a != a ? 1.0 : 0.0)                   \
    X("isfinite", 1, 0, isfinite, fabs(a) <= DBL_MAX ? 1.0 : 0.0) \
    X("pow", 2, 0, pow, pow(a, b))                                \
    X("hypot", 2, 0, hypot, hypot(a, b))                          \
    X("exp", 1, 0, exp, exp(a))                                   \
    X("log", 1, 0, log, log(a))                                   \
    X("log2", 1, 0, log2, log2(a))                                \
    X("log10", 1, 0, log10, log10(a))                             \
    X("sin", 1, 0, sin, sin(a))                                   \
    X("cos", 1, 0, cos, cos(a))                                   \
    X("tan", 1, 0, tan, tan(a))                                   \
    X("asin", 1, 0, asin, asin(a))                                \
    X("acos", 1, 0, acos, acos(a))                                \
    X("atan", 1, 0, atan, atan(a))                                \
    X("atan2", 2, 0, atan2, atan2(a, b))                          \
    X("sinh", 1, 0, sinh, sinh(a))                                \
    X("cosh", 1, 0, cosh, cosh(a))                                \
    X("tanh", 1, 0, tanh, tanh(a))                                \
    X("asinh", 1, 0, asinh, asinh(a))                             \
    X("acosh", 1, 0, acosh, acosh(a))                             \
    X("atanh", 1, 0, atanh, atanh(a))

#define LOOP_PARAMETERS (double *restrict to, const double *const *operands, size_t count)
#define LOOPS(text, arity, precedence, name, formula)                               \
    static void each_##name LOOP_PARAMETERS                                         \
    {                                                                               \
        const double *as = operands[0], *bs = operands[1], *cs = operands[2];       \
        for (size_t i = 0; i < count; i++) {                                        \
            const double a = as[i], b = bs[i], c = cs[i];                           \
            (void)b, (void)c;                                                       \
            to[i] = (formula);                                                      \
        }                                                                           \
    }                                                                               \
    AVX2_TWIN(void, each_##name, LOOP_PARAMETERS, each_##name(to, operands, count)) \
    static void run_##name LOOP_PARAMETERS                                          \
    {                                                                               \
        FASTEST(each_##name)(to, operands, count);                                  \
    }
OPERATIONS(LOOPS)

#define ROW(text, arity, precedence, name, formula) {text, arity, precedence, run_##name},
static const struct operation operations[] = {OPERATIONS(ROW)};

const struct operation *operation_named(const char *name, size_t length, size_t operands)
{
    for (const struct operation *o = operations; o < operations + COUNT_OF(operations); o++) {
        const bool named = strlen(o->name) == length && !memcmp(o->name, name, length);
        if (named && (!operands || operands == o->operands))
            return o;
    }
    return NULL;
}
