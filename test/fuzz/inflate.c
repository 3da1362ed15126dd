/* The gzip decoder, around a file and inside a tile. */
#include "tile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 2)
        fuzz_method(TILE_SHUFFLED, "GZIP_2", 1U + data[size - 2], data[size - 1], data, size - 2);
    return fuzz_read(ALL_FORMATS, "", data, size);
}
