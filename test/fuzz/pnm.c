/* The PBM, PGM, PPM and PAM parsers. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(FORMATS(&pnm_format), "", data, size);
}
