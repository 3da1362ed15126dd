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

/*
 * The C library's atan is called for one value at a time, and is most of the time that a slope
 * takes. This one vectorises, and is within two units of a double's last place. The angle is taken
 * from the nearest multiple of pi/4, which leaves a tangent t of at most tan(pi/8). The polynomial
 * in t*t meets (atan(t) - t) / t^3 at the Chebyshev nodes of that range.
 */
static inline double arctangent(double a)
{
    static const double c[] = {-0.3333333333333333,  0.19999999999995513,  -0.1428571428466518,
                               0.11111111015146714,  -0.0909090457366906,  0.07692183087342026,
                               -0.06664509989818052, 0.05858136251906191,  -0.05085383488842986,
                               0.0392297445366148,   -0.019174543572022598};
    const double quarter_pi = 0.78539816339744831, rest_of_quarter_pi = 3.061616997868383e-17;
    const double x = fabs(a);
    const bool is_steep = x > 2.4142135623730951, is_flat = x < 0.41421356237309505;
    const double over = is_steep ? -1 : x - (is_flat ? 0.0 : 1.0);
    const double under = (is_flat ? 0.0 : x) + (is_steep ? 0.0 : 1.0);
    const double eighths = (is_flat ? 0.0 : 1.0) + (is_steep ? 1.0 : 0.0);
    const double t = over / under, z = t * t, zz = z * z;
    const double even = c[0] + zz * (c[2] + zz * (c[4] + zz * (c[6] + zz * (c[8] + zz * c[10]))));
    const double odd = c[1] + zz * (c[3] + zz * (c[5] + zz * (c[7] + zz * c[9])));
    const double small = t * z * (even + z * odd) + eighths * rest_of_quarter_pi;
    return copysign((eighths * quarter_pi + t) + small, a);
}

/* The text, count of operands, precedence and cost of each, a name for its loop, and its formula.
 */
#define OPERATIONS(X)                                                \
    X("?:", 3, 0, 2, choose, a != 0 ? b : c)                         \
    X("||", 2, 1, 1, either, ((a != 0) | (b != 0)) ? 1.0 : 0.0)      \
    X("&&", 2, 2, 1, both, ((a != 0) & (b != 0)) ? 1.0 : 0.0)        \
    X("==", 2, 3, 1, equal, a == b ? 1.0 : 0.0)                      \
    X("!=", 2, 3, 1, unequal, a != b ? 1.0 : 0.0)                    \
    X("<", 2, 4, 1, below, a < b ? 1.0 : 0.0)                        \
    X("<=", 2, 4, 1, not_above, a <= b ? 1.0 : 0.0)                  \
    X(">", 2, 4, 1, above, a > b ? 1.0 : 0.0)                        \
    X(">=", 2, 4, 1, not_below, a >= b ? 1.0 : 0.0)                  \
    X("%", 2, 6, 60, fmod, fmod(a, b))                               \
    X("-", 1, 0, 1, negate, -a)                                      \
    X("!", 1, 0, 1, deny, a == 0 ? 1.0 : 0.0)                        \
    X("^2", 1, 0, 1, square, (a * a))                                \
    X("abs", 1, 0, 1, abs, fabs(a))                                  \
    X("sqrt", 1, 0, 3, sqrt, sqrt(a))                                \
    X("floor", 1, 0, 1, floor, floor(a))                             \
    X("ceil", 1, 0, 1, ceil, ceil(a))                                \
    X("round", 1, 0, 20, round, round(a))                            \
    X("min", 2, 0, 1, min, lesser(a, b))                             \
    X("max", 2, 0, 1, max, greater(a, b))                            \
    X("clamp", 3, 0, 2, clamp, lesser(greater(a, b), c))             \
    X("isnan", 1, 0, 1, isnan, a != a ? 1.0 : 0.0)                   \
    X("isinf", 1, 0, 1, isinf, fabs(a) > DBL_MAX ? 1.0 : 0.0)        \
    X("isfinite", 1, 0, 1, isfinite, fabs(a) <= DBL_MAX ? 1.0 : 0.0) \
    X("pow", 2, 0, 60, pow, pow(a, b))                               \
    X("exp", 1, 0, 60, exp, exp(a))                                  \
    X("log", 1, 0, 60, log, log(a))                                  \
    X("log2", 1, 0, 60, log2, log2(a))                               \
    X("log10", 1, 0, 60, log10, log10(a))                            \
    X("sin", 1, 0, 60, sin, sin(a))                                  \
    X("cos", 1, 0, 60, cos, cos(a))                                  \
    X("tan", 1, 0, 60, tan, tan(a))                                  \
    X("asin", 1, 0, 60, asin, asin(a))                               \
    X("acos", 1, 0, 60, acos, acos(a))                               \
    X("atan", 1, 0, 12, atan, arctangent(a))                         \
    X("atan2", 2, 0, 60, atan2, atan2(a, b))                         \
    X("sinh", 1, 0, 60, sinh, sinh(a))                               \
    X("cosh", 1, 0, 60, cosh, cosh(a))                               \
    X("tanh", 1, 0, 60, tanh, tanh(a))                               \
    X("asinh", 1, 0, 60, asinh, asinh(a))                            \
    X("acosh", 1, 0, 60, acosh, acosh(a))                            \
    X("atanh", 1, 0, 60, atanh, atanh(a))

#define LOOP_PARAMETERS (double *restrict to, const double *const *operands, size_t count)
#define LOOPS(text, arity, precedence, cost, name, formula)                         \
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

/* The plain formula is within a unit of the last place, unless a square leaves a double's range. */
static void find_lengths LOOP_PARAMETERS
{
    const double *as = operands[0], *bs = operands[1];
    uint64_t doubtful = 0;
    for (size_t i = 0; i < count; i++) {
        const double a = as[i], b = bs[i], length = sqrt(a * a + b * b);
        const bool is_safe = ((length > 0x1p-480) & (length <= DBL_MAX)) | ((a == 0) & (b == 0));
        doubtful += is_safe ? 0U : 1U;
        to[i] = is_safe ? length : -1;
    }
    for (size_t i = 0; doubtful && i < count; i++)
        if (to[i] < 0)
            to[i] = hypot(as[i], bs[i]);
}
AVX2_TWIN(void, find_lengths, LOOP_PARAMETERS, find_lengths(to, operands, count))

static void run_hypot LOOP_PARAMETERS
{
    FASTEST(find_lengths)(to, operands, count);
}

#define ROW(text, arity, precedence, cost, name, formula) \
    {text, arity, precedence, cost, run_##name},
static const struct operation operations[] = {{"+", 2, 5, 1, NULL},          {"-", 2, 5, 1, NULL},
                                              {"*", 2, 6, 1, NULL},          {"/", 2, 6, 3, NULL},
                                              {"hypot", 2, 0, 6, run_hypot}, OPERATIONS(ROW)};

const struct operation *operation_named(const char *name, size_t length, size_t operands)
{
    for (const struct operation *o = operations; o < operations + COUNT_OF(operations); o++) {
        const bool named = strlen(o->name) == length && !memcmp(o->name, name, length);
        if (named && (!operands || operands == o->operands))
            return o;
    }
    return NULL;
}
