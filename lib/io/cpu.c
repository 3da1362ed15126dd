#include "io/cpu.h"

#if HAVE_AVX2
#include <cpuid.h>
#include <stdlib.h>
#include <string.h>

/* Asked directly, since the compiler's own way adds 5 KB to every tool and may not know F16C. */
static bool is_able(void)
{
    const unsigned basic = bit_PCLMUL | bit_OSXSAVE | bit_AVX | bit_F16C;
    const unsigned extended = bit_BMI | bit_AVX2 | bit_BMI2;
    const unsigned vector_registers = 6;
    unsigned a, b, c, d;
    __cpuid(1, a, b, c, d);
    if ((c & basic) != basic)
        return false;
    /* The system must save the wide registers too. A CPU with XSAVE has the next leaf. */
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & vector_registers) != vector_registers)
        return false;
    __cpuid_count(7, 0, a, b, c, d);
    return (b & extended) == extended;
}

bool cpu_has_avx2(void)
{
    enum { UNKNOWN, NO, YES };
    static _Atomic int answer; /* any thread may be the first to ask */
    if (answer == UNKNOWN) {
        const char *wish = getenv("PFMUTILS_KERNELS");
        answer = !(wish && !strcmp(wish, "plain")) && is_able() ? YES : NO;
    }
    return answer == YES;
}
#else
bool cpu_has_avx2(void)
{
    return false;
}
#endif
