/* From a tile's bits to its coefficients. */
#include "codecs/hcompress.h"

#include "io/cpu.h"

enum { HEADER_SIZE = 25, PLAIN_PLANE = 0, TREE_PLANE = 15, LANE_BITS = 16, CODE_BITS = 6 };

/* With no coefficient above this, the inverse transform cannot overflow. */
#define COEFFICIENT_MAX (INT64_C(1) << 54)

bool hcompress_open(struct hcompress *tile, const uint8_t *from, size_t size)
{
    if (size < HEADER_SIZE || load_uint(from, 2, true) != 0xdd99)
        return false;
    const int32_t scale = (int32_t)load_uint(from + 10, 4, true);
    tile->rows = (size_t)load_uint(from + 2, 4, true);
    tile->columns = (size_t)load_uint(from + 6, 4, true);
    tile->scale = scale > 1 ? scale : 1;
    tile->top = (int64_t)load64(from + 14, true);
    memcpy(tile->planes, from + 22, sizeof tile->planes);
    tile->in = bits_open(from + HEADER_SIZE, size - HEADER_SIZE);
    return tile->rows <= INT32_MAX && tile->columns <= INT32_MAX;
}

/* In words: a quarter of the tile or three of its rows, with the sides made even. */
static uint64_t spare_size(const struct hcompress *tile)
{
    const uint64_t half_rows = tile->rows / 2 + 2, half_columns = tile->columns / 2 + 2;
    return (half_rows + 6) * half_columns;
}

uint64_t hcompress_room(const struct hcompress *tile)
{
    const uint64_t words = size_add(size_mul(tile->rows, tile->columns), 2 * spare_size(tile));
    return size_mul(words, sizeof(int64_t));
}

/*
 * A grid's cell has four bits, which flag 2x2 cells of the next finer grid, in reading order from
 * the highest. Grid 0 is the quadrant itself.
 */
struct quadrant {
    int64_t *corner;
    size_t rows, columns, stride;
    uint8_t *grids[2]; /* grid k is in grids[k % 2] */
    uint64_t *lanes;   /* for each cell of grid 1, up to LANE_BITS planes of its four numbers */
};

static size_t grid_side(size_t side, unsigned k)
{
    return (size_t)divide_up(side, UINT64_C(1) << k);
}

static bool read_plain(struct bits *in, uint8_t *cells, size_t count)
{
    enum { PER_PEEK = BITS_PER_PEEK / 4 };
    for (size_t done = 0; done < count && !bits_overrun(in); done += PER_PEEK) {
        const uint64_t bits = bits_peek(in);
        /* Nibbles from bytes. Those past the count land in the grid's slack. */
        for (size_t half = 0; half < 2; half++) {
            uint64_t word = bits << 32 * half >> 32;
            word = (word | word << 16) & UINT64_C(0x0000ffff0000ffff);
            word = (word | word << 8) & UINT64_C(0x00ff00ff00ff00ff);
            store64(cells + done + 8 * half, true, (word | word << 4) & 0x0f * EACH_BYTE);
        }
        bits_skip(in, 4 * at_most(count - done, PER_PEEK));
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
static inline uint8_t take_cell(struct bits *in, uint64_t *bits, bool flagged)
{
    const unsigned code = codes[*bits >> (64 - CODE_BITS)] & (0U - flagged);
    *bits <<= code >> 4;
    bits_skip(in, code >> 4);
    return code & 15;
}

/* The codes of a grid come from its last cell backwards. */
static bool read_grid(struct bits *from, uint8_t *cells, const uint8_t *coarse, size_t rows,
                      size_t columns)
{
    struct bits in = *from;
    memset(cells, 0, rows * columns);
    for (size_t i = rows; i--;) {
        const uint8_t *parents = coarse + i / 2 * grid_side(columns, 1);
        uint8_t *row = cells + i * columns;
        for (size_t j = grid_side(columns, 1); j--;) {
            const unsigned flags = parents[j] >> (i % 2 ? 0 : 2) & 3;
            if (!flags)
                continue;
            if (bits_overrun(&in))
                return false;
            uint64_t bits = bits_peek(&in);
            if (2 * j + 1 < columns)
                row[2 * j + 1] = take_cell(&in, &bits, flags & 1);
            row[2 * j] = take_cell(&in, &bits, flags & 2);
        }
    }
    *from = in;
    return !bits_overrun(&in);
}

/* Fills grid 1. */
static bool read_plane(struct bits *in, const struct quadrant *q, size_t cells)
{
    const uint32_t form = bits_take(in, 4);
    if (form != TREE_PLANE)
        return form == PLAIN_PLANE && read_plain(in, q->grids[1], cells);
    unsigned k = 1;
    while (grid_side(q->rows, k) > 1 || grid_side(q->columns, k) > 1)
        k++;
    uint64_t bits = bits_peek(in);
    q->grids[k % 2][0] = take_cell(in, &bits, true);
    while (--k)
        if (!read_grid(in, q->grids[k % 2], q->grids[(k + 1) % 2], grid_side(q->rows, k),
                       grid_side(q->columns, k)))
            return false;
    return !bits_overrun(in);
}

/* Each of a cell's bits goes to a lane of its own, so one step serves four numbers. */
static void add_plane(uint64_t *restrict lanes, const uint8_t *restrict cells, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t pairs = cells[i] | (uint64_t)cells[i] << (2 * LANE_BITS - 2);
        const uint64_t spread = pairs | pairs << (LANE_BITS - 1);
        lanes[i] = lanes[i] << 1 | (spread & UINT64_C(0x0001000100010001));
    }
}

static void empty_lanes(const struct quadrant *q, unsigned lowest_bit)
{
    const size_t columns = q->columns, width = grid_side(columns, 1);
    for (size_t i = 0; i < q->rows; i++) {
        const uint64_t *lanes = q->lanes + i / 2 * width;
        uint64_t *row = (uint64_t *)q->corner + i * q->stride;
        const unsigned right = i % 2 ? 0 : 2 * LANE_BITS, left = right + LANE_BITS;
        for (size_t j = 0; j < columns / 2; j++) {
            row[2 * j] |= (lanes[j] >> left & UINT16_MAX) << lowest_bit;
            row[2 * j + 1] |= (lanes[j] >> right & UINT16_MAX) << lowest_bit;
        }
        if (columns % 2)
            row[columns - 1] |= (lanes[width - 1] >> left & UINT16_MAX) << lowest_bit;
    }
}

static bool read_quadrant(struct bits *in, const struct quadrant *q, unsigned planes)
{
    const size_t cells = grid_side(q->rows, 1) * grid_side(q->columns, 1);
    if (planes > 64)
        return false;
    for (unsigned bit = planes; bit--;) {
        if (!read_plane(in, q, cells))
            return false;
        if (!q->corner)
            continue;
        if (bit == planes - 1 || bit % LANE_BITS == LANE_BITS - 1)
            memset(q->lanes, 0, cells * sizeof *q->lanes);
        add_plane(q->lanes, q->grids[1], cells);
        if (bit % LANE_BITS == 0)
            empty_lanes(q, bit);
    }
    return true;
}

/* With no `values`, this only checks the planes. */
static bool read_magnitudes(struct hcompress *tile, int64_t *values, int64_t *const spare[2])
{
    const size_t upper = grid_side(tile->rows, 1), left = grid_side(tile->columns, 1);
    uint8_t *const grids = (uint8_t *)spare[0];
    struct quadrant q = {.stride = tile->columns,
                         .grids = {grids, grids + spare_size(tile)},
                         .lanes = (uint64_t *)spare[1]};
    for (size_t i = 0; i < 4; i++) {
        const bool lower = i / 2, right = i % 2;
        if (values)
            q.corner = values + (lower ? upper * q.stride : 0) + (right ? left : 0);
        q.rows = lower ? tile->rows - upper : upper;
        q.columns = right ? tile->columns - left : left;
        if (!read_quadrant(&tile->in, &q, tile->planes[lower + right]))
            return false;
    }
    return bits_take(&tile->in, 4) == 0;
}

/* Each number but 0 has a sign bit. The first is then replaced by the header's. */
static bool sign_and_scale(const struct hcompress *tile, int64_t *values)
{
    const size_t count = tile->rows * tile->columns;
    const int64_t limit = COEFFICIENT_MAX / tile->scale;
    const uint64_t scale = (uint64_t)tile->scale;
    struct bits in = tile->in;
    bool too_large = tile->top > limit || tile->top < -limit;
    bits_align(&in);
    for (size_t i = 0; i < count && !bits_overrun(&in);) {
        const uint64_t signs = bits_peek(&in);
        unsigned used = 0;
        for (const size_t stop = i + at_most(count - i, BITS_PER_PEEK); i < stop; i++) {
            const uint64_t size = (uint64_t)values[i], minus = 0 - (signs << used >> 63);
            too_large |= size > (uint64_t)limit;
            values[i] = (int64_t)((size * scale ^ minus) - minus);
            used += size != 0;
        }
        bits_skip(&in, used);
    }
    values[0] = (int64_t)((uint64_t)tile->top * scale);
    return !too_large && !bits_overrun(&in);
}

static bool read_coefficients(struct hcompress *tile, int64_t *values, int64_t *const spare[2])
{
    /* Few bytes can make a vast tile. See that they do, before its memory is touched. */
    const size_t count = tile->rows * tile->columns;
    struct hcompress trial = *tile;
    if (tile->in.end < count / 8 && !read_magnitudes(&trial, NULL, spare))
        return false;
    memset(values, 0, count * sizeof *values);
    return read_magnitudes(tile, values, spare) && sign_and_scale(tile, values);
}
AVX2_TWIN(bool, read_coefficients,
          (struct hcompress * tile, int64_t *values, int64_t *const spare[2]),
          return read_coefficients(tile, values, spare))

bool hcompress_decode(struct hcompress *tile, void *to, void *room)
{
    int64_t *const values = room, *const after = values + tile->rows * tile->columns;
    int64_t *const spare[2] = {after, after + spare_size(tile)};
    if (!FASTEST(read_coefficients)(tile, values, spare))
        return false;
    hcompress_invert(tile, to, values, spare);
    return true;
}
