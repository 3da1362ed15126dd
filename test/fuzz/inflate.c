/* The gzip decoder, around a file and inside a tile. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_tile("GZIP_2", data, size);
    return fuzz_read(ALL_FORMATS, "", data, size);
}
