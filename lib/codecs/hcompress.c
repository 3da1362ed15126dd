/* From a tile's bits to its coefficients. */
#include "codecs/hcompress.h"

enum { HEADER_SIZE = 25, PLAIN_PLANE = 0, TREE_PLANE = 15, CODE_BITS = 6 };

/* With no coefficient above this, the inverse transform cannot overflow. */
#define COEFFICIENT_MAX (INT64_C(1) << 54)

struct hcompress *hcompress_new(struct pool *pool)
{
    struct hcompress *tile = pool_object(pool, sizeof *tile, NULL);
    if (!tile)
        return NULL;
    tile->transform.coefficients = buffer_new(pool);
    tile->transform.places = buffer_new(pool);
    tile->transform.work = buffer_new(pool);
    return pool->report->failed ? NULL : tile;
}

bool hcompress_open(struct hcompress *tile, const uint8_t *from, size_t size)
{
    if (size < HEADER_SIZE || load_uint(from, 2, true) != 0xdd99)
        return false;
    const int32_t scale = (int32_t)load_uint(from + 10, 4, true);
    tile->transform.rows = (size_t)load_uint(from + 2, 4, true);
    tile->transform.columns = (size_t)load_uint(from + 6, 4, true);
    tile->scale = scale > 1 ? scale : 1;
    tile->transform.top = (int64_t)load64(from + 14, true);
    memcpy(tile->planes, from + 22, sizeof tile->planes);
    tile->in = bits_open(from + HEADER_SIZE, size - HEADER_SIZE);
    return tile->transform.rows <= INT32_MAX && tile->transform.columns <= INT32_MAX;
}

static bool add_zeros(struct buffer *buffer, uint64_t size)
{
    void *added = buffer_extend(buffer, size);
    return added && memset(added, 0, (size_t)size);
}

static bool is_stored(const struct hcompress *tile, size_t row)
{
    return h_coefficients(&tile->transform, row) != (void *)tile->transform.coefficients->data;
}

static bool store_row(struct hcompress *tile, size_t row)
{
    size_t *places = (void *)tile->transform.places->data;
    places[row] = tile->transform.coefficients->size / sizeof(int64_t);
    return add_zeros(tile->transform.coefficients,
                     size_mul(tile->transform.columns, sizeof(int64_t)));
}

/*
 * A grid's cell has four bits, which flag 2x2 cells of the next finer grid, in reading order from
 * the highest. Grid 0 is the quadrant itself.
 */
struct quadrant {
    size_t top, left, rows, columns;
    uint8_t *grids[2]; /* grid k is in grids[k % 2] */
};

static size_t grid_side(size_t side, unsigned k)
{
    return (size_t)divide_up(side, UINT64_C(1) << k);
}

/* The two of a cell's flags that are for this row of the finer grid. */
static unsigned flags_for_row(uint8_t cell, size_t row)
{
    return cell >> (row % 2 ? 0 : 2) & 3;
}

static bool read_plain(struct bits *in, uint8_t *cells, size_t count)
{
    for (size_t i = 0; i < count && !bits_overrun(in);) {
        const size_t part = at_most(count - i, BITS_PER_PEEK / 4);
        uint64_t bits = bits_peek(in);
        for (const size_t stop = i + part; i < stop; i++, bits <<= 4)
            cells[i] = (uint8_t)(bits >> 60);
        bits_skip(in, 4 * part);
    }
    return !bits_overrun(in);
}

/* By the next CODE_BITS bits: a cell, and above it the length of its code. */
#define TWICE(code) code, code
#define FOUR(code) TWICE(code), TWICE(code)
#define EIGHT(code) FOUR(code), FOUR(code)
static const uint8_t codes[1 << CODE_BITS] = {EIGHT(0x31), EIGHT(0x32), EIGHT(0x34), EIGHT(0x38),
                                              FOUR(0x43),  FOUR(0x45),  FOUR(0x4a),  FOUR(0x4c),
                                              FOUR(0x4f),  TWICE(0x56), TWICE(0x57), TWICE(0x59),
                                              TWICE(0x5b), TWICE(0x5d), 0x60,        0x6e};

/* A cell that is not flagged has no code, and is 0. */
static inline uint8_t take_cell(struct bits *in, bool flagged)
{
    const unsigned code = codes[bits_peek(in) >> (64 - CODE_BITS)] & (0U - flagged);
    bits_skip(in, code >> 4);
    return code & 15;
}

/* The codes of a grid come from its last cell backwards. */
static bool read_grid(struct bits *from, const struct quadrant *q, unsigned k)
{
    const size_t rows = grid_side(q->rows, k), columns = grid_side(q->columns, k);
    const size_t parent_columns = grid_side(columns, 1);
    struct bits in = *from;
    for (size_t i = rows; i--;) {
        const uint8_t *parents = q->grids[(k + 1) % 2] + i / 2 * parent_columns;
        uint8_t *row = memset(q->grids[k % 2] + i * columns, 0, columns);
        for (size_t j = parent_columns; j--;) {
            const unsigned flags = flags_for_row(parents[j], i);
            if (!flags)
                continue;
            if (bits_overrun(&in))
                return false;
            if (2 * j + 1 < columns)
                row[2 * j + 1] = take_cell(&in, flags & 1);
            row[2 * j] = take_cell(&in, flags & 2);
        }
    }
    *from = in;
    return !bits_overrun(&in);
}

/* Fills grid 1. */
static bool read_plane(struct bits *in, const struct quadrant *q)
{
    const size_t cells = grid_side(q->rows, 1) * grid_side(q->columns, 1);
    const uint32_t form = bits_take(in, 4);
    if (form != TREE_PLANE)
        return form == PLAIN_PLANE && read_plain(in, q->grids[1], cells);
    unsigned k = 1;
    while (grid_side(q->rows, k) > 1 || grid_side(q->columns, k) > 1)
        k++;
    q->grids[k % 2][0] = take_cell(in, true);
    while (--k)
        if (!read_grid(in, q, k))
            return false;
    return !bits_overrun(in);
}

/* Sets `bit` in the coefficients that grid 1 flags. */
static bool add_plane(struct hcompress *tile, const struct quadrant *q, int64_t bit)
{
    const int64_t pairs[4][2] = {{0, 0}, {0, bit}, {bit, 0}, {bit, bit}};
    const size_t columns = q->columns, width = grid_side(columns, 1);
    for (size_t i = 0; i < q->rows; i++) {
        const uint8_t *cells = q->grids[1] + i / 2 * width;
        const bool all_zero = !memcmp(cells, tile->transform.coefficients->data, width);
        if (all_zero)
            continue;
        if (!is_stored(tile, q->top + i) && !store_row(tile, q->top + i))
            return false;
        int64_t *row = h_coefficients(&tile->transform, q->top + i) + q->left;
        for (size_t j = 0; j < columns / 2; j++) {
            const int64_t *pair = pairs[flags_for_row(cells[j], i)];
            row[2 * j] |= pair[0];
            row[2 * j + 1] |= pair[1];
        }
        if (columns % 2)
            row[columns - 1] |= pairs[flags_for_row(cells[width - 1], i)][0];
    }
    return true;
}

static bool read_quadrant(struct hcompress *tile, const struct quadrant *q, unsigned planes)
{
    if (planes > 64)
        return false;
    while (planes--)
        if (!read_plane(&tile->in, q) || !add_plane(tile, q, (int64_t)(UINT64_C(1) << planes)))
            return false;
    return true;
}

static bool read_magnitudes(struct hcompress *tile)
{
    const size_t upper = grid_side(tile->transform.rows, 1),
                 left = grid_side(tile->transform.columns, 1);
    const size_t cells = grid_side(upper, 1) * grid_side(left, 1);
    uint8_t *grids = buffer_reuse(tile->transform.work, 2 * (uint64_t)cells);
    if (!grids)
        return false;
    for (size_t i = 0; i < 4; i++) {
        const bool lower = i / 2, right = i % 2;
        const struct quadrant q = {.top = lower ? upper : 0,
                                   .left = right ? left : 0,
                                   .rows = lower ? tile->transform.rows - upper : upper,
                                   .columns = right ? tile->transform.columns - left : left,
                                   .grids = {grids, grids + cells}};
        if (!read_quadrant(tile, &q, tile->planes[lower + right]))
            return false;
    }
    return bits_take(&tile->in, 4) == 0;
}

/* Each number but 0 has a sign bit. */
static bool sign_and_scale(struct hcompress *tile, int64_t *row)
{
    const uint64_t scale = (uint64_t)tile->scale, limit = COEFFICIENT_MAX / scale;
    const size_t count = tile->transform.columns;
    for (size_t i = 0; i < count && !bits_overrun(&tile->in);) {
        const uint64_t signs = bits_peek(&tile->in);
        unsigned used = 0;
        for (const size_t stop = i + at_most(count - i, BITS_PER_PEEK); i < stop; i++) {
            const uint64_t size = (uint64_t)row[i], minus = 0 - (signs << used >> 63);
            if (size > limit)
                return false;
            row[i] = (int64_t)((size * scale ^ minus) - minus);
            used += size != 0;
        }
        bits_skip(&tile->in, used);
    }
    return true;
}

bool hcompress_read(struct hcompress *tile, bool smooth)
{
    const int64_t limit = COEFFICIENT_MAX / tile->scale;
    tile->transform.places->size = tile->transform.coefficients->size = 0;
    if (tile->transform.top > limit || tile->transform.top < -limit ||
        !add_zeros(tile->transform.places, size_mul(tile->transform.rows, sizeof(size_t))) ||
        !add_zeros(tile->transform.coefficients,
                   size_mul(tile->transform.columns, sizeof(int64_t))) ||
        !read_magnitudes(tile))
        return false;
    bits_align(&tile->in);
    for (size_t i = 0; i < tile->transform.rows; i++)
        if (is_stored(tile, i) && !sign_and_scale(tile, h_coefficients(&tile->transform, i)))
            return false;
    tile->transform.top *= tile->scale;
    tile->transform.reach = smooth ? tile->scale / 2 : 0;
    return !bits_overrun(&tile->in) && h_inverse_start(&tile->transform);
}
