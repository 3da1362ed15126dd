/* The Radiance parser. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(FORMATS(&hdr_format), "", data, size);
}
