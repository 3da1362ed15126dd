#include "raster/turn.h"

#include "io/bytes.h"
#include "io/cpu.h"
#include "raster/sample.h"

/* So many rows are done at a time, so that a line of each stays in the level 1 cache. */
enum { STRIP = 128 };

struct block {
    uint8_t *to;
    const uint8_t *from;
    ptrdiff_t to_step, from_step;
    size_t size;
};

static inline struct block block_at(struct block block, size_t y, size_t x)
{
    block.to += (ptrdiff_t)x * block.to_step + (ptrdiff_t)(y * block.size);
    block.from += (ptrdiff_t)y * block.from_step + (ptrdiff_t)(x * block.size);
    return block;
}

static void turn_plainly(struct block block, size_t rows, size_t columns)
{
    for (size_t x = 0; x < columns; x++) {
        const struct block at = block_at(block, 0, x);
        copy_strided(at.to, (ptrdiff_t)at.size, at.from, at.from_step, at.size, rows);
    }
}

#ifdef __has_builtin
#if __has_builtin(__builtin_shufflevector)
#define HAS_SHUFFLE
#endif
#endif

#ifdef HAS_SHUFFLE
/* The compiler's own vectors, which become SSE2 or NEON. It does not find this way by itself. */
enum { VECTOR = 16 };
typedef uint8_t vector __attribute__((vector_size(VECTOR)));

/* Where byte `i` comes from, when items of `size` bytes are taken from two vectors in turn. */
#define PLACE(i, size, start) \
    ((start) + (i) / (size) % 2 * VECTOR + (i) / (size) / 2 * (size) + (i) % (size))
#define PLACES(i, size, start)                                                       \
    PLACE(i, size, start), PLACE((i) + 1, size, start), PLACE((i) + 2, size, start), \
        PLACE((i) + 3, size, start)
#define ZIP(a, b, size, start)                                                    \
    __builtin_shufflevector(a, b, PLACES(0, size, start), PLACES(4, size, start), \
                            PLACES(8, size, start), PLACES(12, size, start))
#define ZIP_ANY(a, b, size, start)       \
    ((size) == 1   ? ZIP(a, b, 1, start) \
     : (size) == 2 ? ZIP(a, b, 2, start) \
     : (size) == 4 ? ZIP(a, b, 4, start) \
                   : ZIP(a, b, 8, start))

/* A square that is one vector wide. Zipping its top half with its bottom half in turn does it. */
static ALWAYS_INLINE void turn_square(struct block block, size_t size)
{
    const size_t side = VECTOR / size;
    vector rows[VECTOR], zipped[VECTOR];
#pragma GCC unroll 16
    for (size_t i = 0; i < side; i++)
        memcpy(&rows[i], block.from + (ptrdiff_t)i * block.from_step, VECTOR);
#pragma GCC unroll 4
    for (size_t round = 0; round < trailing_zeros(side); round++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < side / 2; i++) {
            zipped[2 * i] = ZIP_ANY(rows[i], rows[i + side / 2], size, 0);
            zipped[2 * i + 1] = ZIP_ANY(rows[i], rows[i + side / 2], size, VECTOR / 2);
        }
#pragma GCC unroll 16
        for (size_t i = 0; i < side; i++)
            rows[i] = zipped[i];
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < side; i++)
        memcpy(block.to + (ptrdiff_t)i * block.to_step, &rows[i], VECTOR);
}

static ALWAYS_INLINE void turn_squares(struct block block, size_t size, size_t rows, size_t columns)
{
    const size_t side = VECTOR / size;
    const size_t whole_rows = rows - rows % side, whole_columns = columns - columns % side;
    block.size = size;
    for (size_t x = 0; x < whole_columns; x += side)
        for (size_t y = 0; y < whole_rows; y += side)
            turn_square(block_at(block, y, x), size);
    if (rows > whole_rows)
        turn_plainly(block_at(block, whole_rows, 0), rows - whole_rows, whole_columns);
    if (columns > whole_columns)
        turn_plainly(block_at(block, 0, whole_columns), rows, columns - whole_columns);
}
#else
static void turn_squares(struct block block, size_t size, size_t rows, size_t columns)
{
    (void)size;
    turn_plainly(block, rows, columns);
}
#endif

void copy_transposed(void *to, ptrdiff_t to_step, const void *from, ptrdiff_t from_step,
                     size_t size, size_t rows, size_t columns)
{
    const struct block whole = {to, from, to_step, from_step, size};
    for (size_t y = 0; y < rows; y += STRIP) {
        const struct block block = block_at(whole, y, 0);
        const size_t count = at_most(rows - y, STRIP);
        switch (size) {
            /* clang-format off */
        case 1: turn_squares(block, 1, count, columns); break;
        case 2: turn_squares(block, 2, count, columns); break;
        case 4: turn_squares(block, 4, count, columns); break;
        case 8: turn_squares(block, 8, count, columns); break;
        default: turn_plainly(block, count, columns); break;
            /* clang-format on */
        }
    }
}
