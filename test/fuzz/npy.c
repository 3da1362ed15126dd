/* The NPY parser, and the transposer behind it. The last byte picks the axes. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const choices[] = {"",          "",          "",           "-axes=WH",
                                          "-axes=WCH", "-axes=HNW", "-axes=CWNH", "-axes=N"};
    return fuzz_read(FORMATS(&npy_format), choices[size ? data[size - 1] % COUNT_OF(choices) : 0],
                     data, size);
}
