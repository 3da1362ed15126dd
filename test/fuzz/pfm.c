/* The PFM parser. */
#include "harness.h"

#include "formats/pfm.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_read(&pfm_only, (struct read_options){0}, data, size);
}
