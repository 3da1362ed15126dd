/* The HCOMPRESS decoder. The image has the size that the tile claims; the last byte picks cards. */
#include "tile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 10)
        return 0;
    const uint64_t pixels = load_uint(data + 2, 4, true) * load_uint(data + 6, 4, true);
    return fuzz_method(TILE_HCOMPRESS, "HCOMPRESS_1", (unsigned)at_most(pixels, PIXELS_MAX),
                       data[size - 1], data, size - 1);
}
