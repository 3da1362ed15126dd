/* The PFM parser. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(FORMATS(&pfm_format), "", data, size);
}
