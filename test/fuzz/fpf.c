/* The FPF parser. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const choices[] = {"", "-unit=C", "-unit=F", "-unit=F -difference"};
    return fuzz_read(FORMATS(&fpf_format), choices[size % COUNT_OF(choices)], data, size);
}
