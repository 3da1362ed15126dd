/* The Rice decoder. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_tile("RICE_1", data, size);
}
