/* copy_transposed moves each item to its place, and touches no other byte. */
#include "raster/turn.h"

#include "../helpers/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIDE_MAX = 150, SIZE_MOST = 17, STEP = SIDE_MAX * SIZE_MOST + 3 };

int main(void)
{
    static uint8_t from[SIDE_MAX][STEP], to[SIDE_MAX][STEP], wanted[SIDE_MAX][STEP];
    for (size_t i = 0; i < sizeof from; i++)
        from[i / STEP][i % STEP] = (uint8_t)random_bits();
    for (size_t turn = 0; turn < 200; turn++) {
        const size_t size = 1 + turn % SIZE_MOST;
        const size_t rows = 1 + random_below(SIDE_MAX), columns = 1 + random_below(SIDE_MAX);
        const bool from_end = turn & 1, to_end = turn & 2;
        for (size_t y = 0; y < rows; y++)
            for (size_t x = 0; x < columns; x++)
                memcpy(&wanted[to_end ? columns - 1 - x : x][y * size],
                       &from[from_end ? rows - 1 - y : y][x * size], size);
        copy_transposed((uint8_t *)to + (to_end ? columns - 1 : 0) * STEP, to_end ? -STEP : STEP,
                        (uint8_t *)from + (from_end ? rows - 1 : 0) * STEP, from_end ? -STEP : STEP,
                        size, rows, columns);
        if (memcmp(to, wanted, sizeof to) != 0) {
            fprintf(stderr, "wrong for %zux%zu items of %zu bytes\n", columns, rows, size);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
