/* The inverse H-transform. Each level doubles the picture's sides. */
#include "codecs/hcompress.h"

#include "io/cpu.h"

/* A 2x2 block, as its sum and its differences down, across and along the diagonals. */
struct block {
    int64_t sum, down, across, cross;
};

/* A row of blocks. The rows of sums before and after it are `stride` away. */
struct blocks {
    const int64_t *sums;
    int64_t *down, *across, *cross;
    ptrdiff_t stride;
};

static inline int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t greatest(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    return least(greatest(value, low), high);
}

/* To a multiple of a power of two, with halves away from zero. */
static inline int64_t round_to(int64_t value, int64_t step)
{
    const uint64_t half = (uint64_t)(step - (value < 0)) / 2;
    return (value + (int64_t)half) & -step;
}

/* Smoothing moves a difference towards what the sums around it suggest, by at most `reach`. */
static void nudge(int64_t *value, int64_t wanted, int64_t low, int64_t high, int64_t weight,
                  int64_t reach)
{
    if (low >= high)
        return;
    const int64_t change = (clamp(wanted, low, high) - weight * *value) / weight;
    *value += clamp(change, -reach, reach);
}

static void smooth_slope(int64_t *slope, const int64_t *sum, ptrdiff_t step, int64_t reach)
{
    const int64_t after = sum[step] - *sum, before = *sum - sum[-step];
    const int64_t low = least(greatest(after, before), 0), high = greatest(least(after, before), 0);
    nudge(slope, after + before, 4 * low, 4 * high, 8, reach);
}

static void smooth_cross(const struct blocks *row, size_t j, int64_t reach)
{
    const int64_t *sum = row->sums + j, *above = sum - row->stride, *below = sum + row->stride;
    const int64_t x = 2 * row->down[j], y = 2 * row->across[j];
    const int64_t gaps[] = {below[1] - *sum, *sum - below[-1], *sum - above[1], above[-1] - *sum};
    const int64_t offsets[] = {-x - y, x - y, y - x, x + y};
    int64_t low = INT64_MIN, high = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        low = greatest(low, least(gaps[i], 0) + offsets[i]);
        high = least(high, greatest(gaps[i], 0) + offsets[i]);
    }
    const int64_t wanted = below[1] + above[-1] - below[-1] - above[1];
    nudge(&row->cross[j], wanted, 16 * low, 16 * high, 64, reach);
}

static void smooth_row(const struct blocks *row, size_t count, bool inner_row, int64_t reach)
{
    for (size_t j = 0; j < count; j++) {
        const bool inner_column = j && j + 1 < count;
        if (inner_row)
            smooth_slope(&row->down[j], row->sums + j, row->stride, reach);
        if (inner_column)
            smooth_slope(&row->across[j], row->sums + j, 1, reach);
        if (inner_row && inner_column)
            smooth_cross(row, j, reach);
    }
}

/* The encoder dropped the low bits that follow from the other coefficients; this restores them. */
static inline void expand(int64_t *upper, int64_t *lower, struct block block, unsigned level)
{
    const int64_t bit = INT64_C(1) << level;
    const int64_t z = round_to(block.cross, bit), odd = z & bit;
    int64_t x = round_to(block.down, 2 * bit), y = round_to(block.across, 2 * bit);
    x += x < 0 ? odd : -odd;
    y += y < 0 ? odd : -odd;
    const int64_t carry = (x ^ y ^ z) & 2 * bit;
    const bool raises = (block.sum < 0) & !odd;
    const int64_t sum = block.sum + (raises ? carry : odd - carry);
    const unsigned shift = level ? 1 : 2;
    upper[0] = (sum - x - y + z) >> shift;
    upper[1] = (sum - x + y - z) >> shift;
    lower[0] = (sum + x - y - z) >> shift;
    lower[1] = (sum + x + y + z) >> shift;
}

/* Both rows have room for an even number of columns. */
static inline void expand_row(int64_t *restrict upper, int64_t *restrict lower, struct blocks row,
                              size_t columns, unsigned level)
{
    size_t j = 0;
    for (; j < columns / 2; j++) {
        const struct block block = {row.sums[j], row.down[j], row.across[j], row.cross[j]};
        expand(upper + 2 * j, lower + 2 * j, block, level);
    }
    if (columns % 2)
        expand(upper + 2 * j, lower + 2 * j, (struct block){row.sums[j], row.down[j], 0, 0}, level);
}

static void put_row(const struct hcompress *tile, void *to, size_t row, const int64_t *from)
{
    const size_t count = tile->columns, first = row * count;
    if (tile->bytepix == 1)
        for (size_t j = 0; j < count; j++)
            ((uint8_t *)to)[first + j] = (uint8_t)clamp(from[j], 0, UINT8_MAX);
    else if (tile->bytepix == 2)
        for (size_t j = 0; j < count; j++)
            ((int16_t *)to)[first + j] = (int16_t)clamp(from[j], INT16_MIN, INT16_MAX);
    else if (tile->bytepix == 4)
        for (size_t j = 0; j < count; j++)
            ((int32_t *)to)[first + j] = (int32_t)clamp(from[j], INT32_MIN, INT32_MAX);
    else
        memcpy((int64_t *)to + first, from, count * sizeof *from);
}

static size_t level_side(size_t side, unsigned level)
{
    return ((side - 1) >> level) + 1;
}

/*
 * The sums are the picture of the level above, in one spare. This level's goes to the other, but
 * at level 0 only two rows at a time, on their way out.
 */
static void expand_level(const struct hcompress *tile, void *to, int64_t *coefficients,
                         int64_t *const spare[2], unsigned level)
{
    const size_t rows = level_side(tile->rows, level), columns = level_side(tile->columns, level);
    const size_t height = level_side(rows, 1), width = level_side(columns, 1);
    const size_t stride = width + width % 2;
    for (size_t i = 0; i < height; i++) {
        int64_t *upper = spare[level % 2] + (level ? 4 * i * width : 0), *lower = upper + 2 * width;
        /* An odd last row has no differences downwards. */
        const bool whole = 2 * i + 1 < rows;
        int64_t *down = whole ? coefficients + (height + i) * tile->columns
                              : memset(lower + 2 * width, 0, columns * sizeof *down);
        const struct blocks row = {spare[(level + 1) % 2] + i * stride, down,
                                   coefficients + i * tile->columns + width, down + width,
                                   (ptrdiff_t)stride};
        if (tile->smooth && tile->scale > 1)
            smooth_row(&row, width, i && i + 1 < height, tile->scale / 2);
        if (level) {
            expand_row(upper, lower, row, columns, level);
            continue;
        }
        expand_row(upper, lower, row, columns, 0);
        put_row(tile, to, 2 * i, upper);
        if (whole)
            put_row(tile, to, 2 * i + 1, lower);
    }
}
AVX2_TWIN(void, expand_level,
          (const struct hcompress *tile, void *to, int64_t *coefficients, int64_t *const spare[2],
           unsigned level),
          expand_level(tile, to, coefficients, spare, level))

void hcompress_invert(const struct hcompress *tile, void *to, int64_t *coefficients,
                      int64_t *const spare[2])
{
    unsigned level = 0;
    while (level_side(tile->rows, level) > 1 || level_side(tile->columns, level) > 1)
        level++;
    if (!level)
        put_row(tile, to, 0, coefficients);
    spare[level % 2][0] = round_to(coefficients[0], INT64_C(2) << level);
    while (level--)
        FASTEST(expand_level)(tile, to, coefficients, spare, level);
}
