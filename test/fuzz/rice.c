/* The Rice decoder. The last two bytes pick the tile's length and the cards. */
#include "tile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return size < 3 ? 0
                    : fuzz_method(TILE_RICE, "RICE_1", 1U + data[size - 2], data[size - 1], data,
                                  size - 2);
}
