/* Lets an inner loop use what this CPU has. Every version gives the same bits as the plain one. */
#ifndef IO_CPU_H
#define IO_CPU_H

#include "config.h"

#include <stdbool.h>

/* Whether this build and this CPU can run AVX2 functions, and PFMUTILS_KERNELS is not "plain". */
bool cpu_has_avx2(void);

/*
 * AVX2_TWIN compiles a plain function again, with all that it calls, for the compiler to vectorise:
 *
 *     static void add(float *to, size_t count) { ... }
 *     AVX2_TWIN(void, add, (float *to, size_t count), add(to, count))
 *     ... FASTEST(add)(to, count);
 *
 * Where that falls short, write add_avx2 with intrinsics, marked AVX2, under #if HAVE_AVX2.
 */
#if HAVE_AVX2
#define AVX2 __attribute__((target("avx2,bmi,bmi2,f16c,pclmul")))
#define AVX2_TWIN(type, name, parameters, body)                      \
    AVX2 __attribute__((flatten)) static type name##_avx2 parameters \
    {                                                                \
        body;                                                        \
    }
#define FASTEST(name) (cpu_has_avx2() ? name##_avx2 : (name))
#else
#define AVX2_TWIN(type, name, parameters, body)
#define FASTEST(name) name
#endif

/* For a function whose loops vectorise only once an argument is known to be a constant. */
#ifdef __GNUC__
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE inline
#endif

/* Every AArch64 CPU has NEON. It is written by hand only where no compiler finds the shuffles. */
#if defined __ARM_NEON && defined __AARCH64EL__
#define HAVE_NEON 1
#else
#define HAVE_NEON 0
#endif

#endif
