/* The PBM, PGM, PPM and PAM parsers. */
#include "harness.h"

#include "formats/pnm.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(&netpbm_only, (struct read_options){0}, data, size);
}
