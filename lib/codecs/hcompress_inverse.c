/* The inverse H-transform. Each level makes its rows from those of the level above, as needed. */
#include "codecs/hcompress_inverse.h"

#include "io/cpu.h"

/* Smoothing looks at three rows, and they are made in pairs. */
enum { RING_ROWS = 4 };

/* A 2x2 block, as its sum and its differences down, across and along the diagonals. */
struct block {
    int64_t sum, down, across, cross;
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
static int64_t nudge(int64_t value, int64_t wanted, int64_t low, int64_t high, int64_t weight,
                     int64_t reach)
{
    if (low >= high)
        return value;
    const int64_t change = (clamp(wanted, low, high) - weight * value) / weight;
    return value + clamp(change, -reach, reach);
}

/* `before` and `after` are the steps in the sums on either side. */
static int64_t smooth_slope(int64_t slope, int64_t before, int64_t after, int64_t reach)
{
    const int64_t low = least(greatest(after, before), 0), high = greatest(least(after, before), 0);
    return nudge(slope, after + before, 4 * low, 4 * high, 8, reach);
}

static int64_t smooth_cross(struct block block, const int64_t *above, const int64_t *below,
                            int64_t reach)
{
    const int64_t sum = block.sum, x = 2 * block.down, y = 2 * block.across;
    const int64_t gaps[] = {below[1] - sum, sum - below[-1], sum - above[1], above[-1] - sum};
    const int64_t offsets[] = {-x - y, x - y, y - x, x + y};
    int64_t low = INT64_MIN, high = INT64_MAX;
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        low = greatest(low, least(gaps[i], 0) + offsets[i]);
        high = least(high, greatest(gaps[i], 0) + offsets[i]);
    }
    const int64_t wanted = below[1] + above[-1] - below[-1] - above[1];
    return nudge(block.cross, wanted, 16 * low, 16 * high, 64, reach);
}

/* A row has room for an even number of columns. */
static int64_t *ring_row(const struct h_level *level, size_t row)
{
    return level->ring + row % RING_ROWS * (level->columns + 1);
}

/* For the block in row `i` and column `j` of the sums. */
static struct block smooth(struct block block, const struct h_level *sums, size_t i, size_t j,
                           int64_t reach)
{
    const int64_t *above = ring_row(sums, i - 1) + j, *below = ring_row(sums, i + 1) + j;
    const int64_t *here = ring_row(sums, i) + j;
    const bool inner_row = i && i + 1 < sums->rows, inner_column = j && j + 1 < sums->columns;
    if (inner_row)
        block.down = smooth_slope(block.down, *here - *above, *below - *here, reach);
    if (inner_column)
        block.across = smooth_slope(block.across, *here - here[-1], here[1] - *here, reach);
    if (inner_row && inner_column)
        block.cross = smooth_cross(block, above, below, reach);
    return block;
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

struct blocks {
    const int64_t *sums, *down, *across, *cross;
};

/* The usual case, whole blocks with no smoothing, in a loop that compilers vectorise. */
static void expand_run(int64_t *restrict upper, int64_t *restrict lower, struct blocks from,
                       size_t count, unsigned level)
{
    for (size_t j = 0; j < count; j++) {
        const struct block block = {from.sums[j], from.down[j], from.across[j], from.cross[j]};
        expand(upper + 2 * j, lower + 2 * j, block, level);
    }
}
AVX2_TWIN(void, expand_run,
          (int64_t *restrict upper, int64_t *restrict lower, struct blocks from, size_t count,
           unsigned level),
          expand_run(upper, lower, from, count, level))

/* Makes the next two rows of level `k`. An odd last row or column lacks some differences. */
static void expand_rows(struct h_transform *tile, unsigned k)
{
    struct h_level *level = &tile->levels[k];
    const struct h_level *above = level + 1;
    const size_t i = level->made / 2, width = above->columns, whole = level->columns / 2;
    const int64_t *zeros = (const void *)tile->coefficients->data;
    const int64_t *sums = ring_row(above, i), *across = h_coefficients(tile, i) + width;
    const int64_t *down = i < level->rows / 2 ? h_coefficients(tile, above->rows + i) : zeros;
    const int64_t *cross = down + width, reach = tile->reach;
    int64_t *upper = ring_row(level, 2 * i), *lower = ring_row(level, 2 * i + 1);
    const size_t done = reach ? 0 : whole;
    FASTEST(expand_run)(upper, lower, (struct blocks){sums, down, across, cross}, done, k);
    for (size_t j = done; j < width; j++) {
        struct block block = {sums[j], down[j], j < whole ? across[j] : 0,
                              j < whole ? cross[j] : 0};
        if (reach)
            block = smooth(block, above, i, j, reach);
        expand(upper + 2 * j, lower + 2 * j, block, k);
    }
    level->made += 2;
}

/* A level's next rows need the row of sums above them, and the one after that. */
static bool must_wait(const struct h_level *level)
{
    const struct h_level *above = level + 1;
    return above->made < at_most(level->made / 2 + 2, above->rows);
}

static const int64_t *pixel_row(struct h_transform *tile, size_t row)
{
    while (tile->levels[0].made <= row) {
        unsigned k = 0;
        while (must_wait(&tile->levels[k]))
            k++;
        expand_rows(tile, k);
    }
    return ring_row(&tile->levels[0], row);
}

bool h_inverse_start(struct h_transform *tile)
{
    const uint64_t all_columns = 2 * ((uint64_t)tile->columns + H_LEVELS);
    int64_t *rings = buffer_reuse(tile->work, all_columns * RING_ROWS * sizeof *rings);
    if (!rings)
        return false;
    struct h_level *level = tile->levels;
    *level = (struct h_level){rings, tile->rows, tile->columns, 0};
    for (; level->rows > 1 || level->columns > 1; level++) {
        rings += RING_ROWS * (level->columns + 1);
        level[1] = (struct h_level){rings, (level->rows + 1) / 2, (level->columns + 1) / 2, 0};
    }
    const ptrdiff_t k = level - tile->levels;
    *level->ring = round_to(tile->top, k ? INT64_C(2) << k : 1);
    level->made = 1;
    tile->given = 0;
    return true;
}

static void put_clamped(void *to, size_t bytepix, const int64_t *from, size_t count)
{
    if (bytepix == 1)
        for (size_t i = 0; i < count; i++)
            ((uint8_t *)to)[i] = (uint8_t)clamp(from[i], 0, UINT8_MAX);
    else if (bytepix == 2)
        for (size_t i = 0; i < count; i++)
            ((int16_t *)to)[i] = (int16_t)clamp(from[i], INT16_MIN, INT16_MAX);
    else if (bytepix == 4)
        for (size_t i = 0; i < count; i++)
            ((int32_t *)to)[i] = (int32_t)clamp(from[i], INT32_MIN, INT32_MAX);
    else
        memcpy(to, from, count * sizeof *from);
}

void h_inverse_take(struct h_transform *tile, void *to, size_t bytepix, size_t count)
{
    for (size_t done = 0; done < count;) {
        const int64_t *row = pixel_row(tile, (size_t)(tile->given / tile->columns));
        const size_t column = (size_t)(tile->given % tile->columns);
        const size_t part = at_most(count - done, tile->columns - column);
        put_clamped((uint8_t *)to + done * bytepix, bytepix, row + column, part);
        tile->given += part;
        done += part;
    }
}
