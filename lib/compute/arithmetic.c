/* Each function fixes one more argument of the loop, so that every case gets a loop of its own. */
#include "compute/arithmetic.h"

#include "compute/result.h"
#include "io/cpu.h"

/* Where the results go. */
struct target {
    void *samples;
    enum sample_type type;
    bool *has_infinity; /* for F32 */
};

static ALWAYS_INLINE double operate(char sign, double a, double b)
{
    return sign == '+' ? a + b : sign == '-' ? a - b : sign == '*' ? a * b : a / b;
}

static ALWAYS_INLINE void loop(struct target target, char sign, struct values a, struct values b,
                               size_t count)
{
    double *restrict doubles = target.samples;
    float *restrict floats = target.samples;
    int infinities = 0;
    for (size_t i = 0; i < count; i++) {
        const double result =
            operate(sign, real_at(a.samples, a.type, i), real_at(b.samples, b.type, i));
        const float narrow = (float)result;
        if (target.type == F64) {
            doubles[i] = result;
        } else {
            floats[i] = narrow == narrow ? narrow : NAN;
            infinities |= fabsf(narrow) > FLT_MAX ? -1 : 0;
        }
    }
    if (target.type == F32)
        *target.has_infinity = infinities != 0;
}

static ALWAYS_INLINE void with_types(struct target target, char sign, const struct arithmetic *job)
{
    const struct values a32 = {job->a.samples, F32}, a64 = {job->a.samples, F64};
    const struct values b32 = {job->b.samples, F32}, b64 = {job->b.samples, F64};
    if (job->a.type == F32 && job->b.type == F32)
        loop(target, sign, a32, b32, job->count);
    else if (job->a.type == F32)
        loop(target, sign, a32, b64, job->count);
    else if (job->b.type == F32)
        loop(target, sign, a64, b32, job->count);
    else
        loop(target, sign, a64, b64, job->count);
}

static ALWAYS_INLINE void with_sign(struct target target, const struct arithmetic *job)
{
    if (job->sign == '+')
        with_types(target, '+', job);
    else if (job->sign == '-')
        with_types(target, '-', job);
    else if (job->sign == '*')
        with_types(target, '*', job);
    else
        with_types(target, '/', job);
}

static void to_doubles(double *restrict to, const struct arithmetic *job)
{
    with_sign((struct target){to, F64, NULL}, job);
}
AVX2_TWIN(void, to_doubles, (double *restrict to, const struct arithmetic *job),
          to_doubles(to, job))

static void to_floats(float *restrict to, const struct arithmetic *job, bool *has_infinity)
{
    with_sign((struct target){to, F32, has_infinity}, job);
}
AVX2_TWIN(void, to_floats, (float *restrict to, const struct arithmetic *job, bool *has_infinity),
          to_floats(to, job, has_infinity))

void arithmetic_to_doubles(double *restrict to, const struct arithmetic *arithmetic)
{
    FASTEST(to_doubles)(to, arithmetic);
}

bool arithmetic_to_floats(float *restrict to, const struct arithmetic *arithmetic)
{
    bool has_infinity = false;
    FASTEST(to_floats)(to, arithmetic, &has_infinity);
    return !has_infinity;
}
