#include "io/cpu.h"

#include <stdlib.h>
#include <string.h>

bool cpu_has_avx2(void)
{
#if HAVE_AVX2
    static enum { UNKNOWN, NO, YES } answer;
    if (answer == UNKNOWN) {
        const char *wish = getenv("PFMUTILS_KERNELS");
        /* Not every compiler can ask for F16C, but no CPU has these three without it. */
        const bool able = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                          __builtin_cpu_supports("pclmul");
        answer = able && !(wish && !strcmp(wish, "plain")) ? YES : NO;
    }
    return answer == YES;
#else
    return false;
#endif
}
