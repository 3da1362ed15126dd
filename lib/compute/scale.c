/* For each row of the result, rows are summed by column, which vectorises, and then across. */
#include "compute/scale.h"

#include "compute/result.h"
#include "io/cpu.h"
#include "raster/order.h"

#include <math.h>

/* How many samples of a row are worked on at once. Longer rows are read in parts, out of order. */
enum { WINDOW_SAMPLES = 1 << 17, SPANS_KEPT = 1 << 15 };

/* `from` pixels of the input, which has `size`, are as long as `to` of the result. */
struct axis {
    uint64_t size, from, to;
};

/* The pixels along an axis that make one of the result, with whole weights above 0. If there is
 * one pixel, its weight is the first. */
struct span {
    uint64_t first, last;
    double first_weight, inner_weight, last_weight;
};

/*
 * The origin is 0, but for SCALE_BOXES. That sums from the first valid sample, which keeps even a
 * constant of type F64 exactly what it was.
 */
struct sum {
    double origin, offsets, weight;
};

struct scaled {
    struct raster raster;
    struct raster *input;
    enum scale_filter filter;
    struct axis across, down;
    struct span *spans; /* of the first SPANS_KEPT columns */

    /* The window: a sum for each sample of `width` columns from `left`, for the row `y`. */
    uint64_t y, left;
    size_t width;
    double *origins, *offsets, *weights;

    /* Neighbours share at most two rows. The first place keeps an even one, the next an odd. */
    void *rows[2];
    uint64_t row_starts[2], next_start;
};

static struct span single(uint64_t place, const struct axis *axis)
{
    place = place < axis->size ? place : axis->size - 1;
    return (struct span){place, place, 1, 0, 0};
}

static struct span covered(const struct axis *axis, uint64_t start, uint64_t end)
{
    const uint64_t unit = axis->to, limit = axis->size * unit;
    end = end < limit ? end : limit;
    const uint64_t first = start / unit, last = (end - 1) / unit;
    if (first == last)
        return single(first, axis);
    const uint64_t head = (first + 1) * unit - start, tail = end - last * unit;
    return (struct span){first, last, (double)head, (double)unit, (double)tail};
}

/* `twice` is twice the place, so that centres are whole numbers. */
static struct span between(const struct axis *axis, uint64_t twice)
{
    const uint64_t unit = 2 * axis->to, place = twice > axis->to ? twice - axis->to : 0;
    const uint64_t first = place / unit, past = place % unit;
    if (!past || first + 1 >= axis->size)
        return single(first, axis);
    return (struct span){first, first + 1, (double)(unit - past), 0, (double)past};
}

static struct span span_of(const struct axis *axis, enum scale_filter filter, uint64_t index)
{
    /* In these units a pixel of the input is `to` long. */
    const uint64_t start = index * axis->from, end = start + axis->from;
    switch (filter) {
    case SCALE_TRIANGLE:
        return between(axis, start + end);
    case SCALE_NEAREST:
        return single((start + end) / (2 * axis->to), axis);
    case SCALE_BOXES:
        return covered(&(struct axis){axis->size, 1, 1}, start / axis->to, end / axis->to);
    default:
        return covered(axis, start, end);
    }
}

static struct span columns_of(const struct scaled *s, uint64_t x)
{
    return x < SPANS_KEPT ? s->spans[x] : span_of(&s->across, s->filter, x);
}

/* Rows are shared out from the top, whichever way they come. */
static struct span rows_of(const struct scaled *s, uint64_t y)
{
    if (s->raster.image.row_order == ROWS_TOP_DOWN)
        return span_of(&s->down, s->filter, y);
    const struct span span = span_of(&s->down, s->filter, s->raster.image.height - 1 - y);
    const uint64_t bottom = s->down.size - 1;
    if (span.first == span.last)
        return single(bottom - span.first, &s->down);
    return (struct span){bottom - span.last, bottom - span.first, span.last_weight,
                         span.inner_weight, span.first_weight};
}

static double weight_at(const struct span *span, uint64_t place)
{
    if (place == span->first)
        return span->first_weight;
    return place == span->last ? span->last_weight : span->inner_weight;
}

/* The window's part of a row. An input that only goes forward is read through to there. */
static const void *fetch_row(struct scaled *s, uint64_t row)
{
    struct raster *input = s->input;
    const uint64_t width = input->image.width, start = row * width + s->left;
    while (s->row_starts[row % 2] != start) {
        const uint64_t next = input->random ? start : s->next_start;
        const size_t place = next / width % 2;
        if (!input->read(input, next, s->width, s->rows[place]))
            return NULL;
        s->row_starts[place] = next;
        s->next_start = next + width;
    }
    return s->rows[row % 2];
}

static ALWAYS_INLINE void add_weighted(double *restrict sums, double *restrict weights,
                                       const void *row, enum sample_type type, size_t count,
                                       double weight, bool first)
{
    for (size_t i = 0; i < count; i++) {
        const double v = real_at(row, type, i);
        const bool valid = is_valid(v);
        sums[i] = (first ? 0 : sums[i]) + (valid ? v : 0) * weight;
        weights[i] = (first ? 0 : weights[i]) + (valid ? weight : 0);
    }
}

static ALWAYS_INLINE void start_whole(double *restrict origins, double *restrict offsets,
                                      double *restrict weights, const void *row,
                                      enum sample_type type, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        origins[i] = real_at(row, type, i);
        offsets[i] = 0;
        weights[i] = is_valid(origins[i]) ? 1.0 : 0.0;
    }
}

static ALWAYS_INLINE void add_whole(double *restrict origins, double *restrict offsets,
                                    double *restrict weights, const void *row,
                                    enum sample_type type, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double v = real_at(row, type, i), before = weights[i];
        const bool valid = is_valid(v);
        const double origin = origins[i];
        /* The first valid sample is the origin. With a branch, gcc does not vectorise for ARM. */
        const uint64_t takes = 0 - (uint64_t)(valid & (before == 0));
        const double from =
            double_from_bits((double_bits(v) & takes) | (double_bits(origin) & ~takes));
        origins[i] = from;
        offsets[i] += valid ? v - from : 0;
        weights[i] = before + (valid ? 1.0 : 0.0);
    }
}

static ALWAYS_INLINE void add_typed(const struct scaled *s, const void *row, enum sample_type type,
                                    double weight, bool first)
{
    const size_t count = s->width * s->raster.image.channels;
    if (s->filter == SCALE_BOXES && first)
        start_whole(s->origins, s->offsets, s->weights, row, type, count);
    else if (s->filter == SCALE_BOXES)
        add_whole(s->origins, s->offsets, s->weights, row, type, count);
    else if (first)
        add_weighted(s->offsets, s->weights, row, type, count, weight, true);
    else
        add_weighted(s->offsets, s->weights, row, type, count, weight, false);
}

/* With constant arguments, each case becomes a loop of its own. */
static void add_row(const struct scaled *s, const void *row, double weight, bool first)
{
    if (s->raster.image.type == F32)
        add_typed(s, row, F32, weight, first);
    else
        add_typed(s, row, F64, weight, first);
}
AVX2_TWIN(void, add_row, (const struct scaled *s, const void *row, double weight, bool first),
          add_row(s, row, weight, first))

static void place_window(struct scaled *s, uint64_t column)
{
    const uint64_t rightmost = s->across.size - s->width;
    s->left = column < rightmost ? column : rightmost;
}

/* Sums the columns for row `y` of the result, from `column` or before. */
static bool move_window(struct scaled *s, uint64_t y, uint64_t column)
{
    const struct span rows = rows_of(s, y);
    s->y = y;
    place_window(s, column);
    for (uint64_t row = rows.first; row <= rows.last; row++) {
        const void *samples = fetch_row(s, row);
        if (!samples)
            return false;
        FASTEST(add_row)(s, samples, weight_at(&rows, row), row == rows.first);
    }
    return true;
}

static void add_column(struct sum *sum, const struct scaled *s, size_t i, double weight)
{
    if (s->weights[i] == 0)
        return;
    if (sum->weight == 0)
        sum->origin = s->origins[i];
    sum->offsets += weight * (s->offsets[i] + s->weights[i] * (s->origins[i] - sum->origin));
    sum->weight += weight * s->weights[i];
}

static bool make_sample(struct scaled *s, uint64_t y, const struct span *span, size_t channel,
                        double *to)
{
    const size_t channels = s->raster.image.channels;
    const bool inside = y == s->y && span->first >= s->left && span->last < s->left + s->width;
    if (!inside && !move_window(s, y, span->first))
        return false;
    struct sum sum = {s->origins[(span->first - s->left) * channels + channel], 0, 0};
    for (uint64_t x = span->first; x <= span->last; x++) {
        if (x == s->left + s->width && !move_window(s, y, x))
            return false;
        add_column(&sum, s, (size_t)(x - s->left) * channels + channel, weight_at(span, x));
    }
    if (sum.weight == 0 && s->filter != SCALE_BOXES)
        *to = NAN;
    else if (s->filter == SCALE_SUM)
        *to = sum.offsets;
    else
        *to = sum.origin + (sum.weight > 0 ? sum.offsets / sum.weight : 0);
    return true;
}

/* The same as make_sample, for origins of 0 and a window that holds the whole row. */
static inline double mix(const double *sums, const double *weights, const struct span *span,
                         size_t step, bool averages)
{
    const size_t first = (size_t)span->first * step, last = (size_t)span->last * step;
    double sum = span->first_weight * sums[first], weight = span->first_weight * weights[first];
    for (size_t i = first + step; i < last; i += step) {
        sum += span->inner_weight * sums[i];
        weight += span->inner_weight * weights[i];
    }
    sum += span->last_weight * sums[last];
    weight += span->last_weight * weights[last];
    return weight > 0 ? sum / (averages ? weight : 1) : NAN;
}

static inline void real_put(void *samples, enum sample_type type, size_t i, double value)
{
    if (type == F32)
        ((float *)samples)[i] = (float)value;
    else
        ((double *)samples)[i] = value;
}

static void mix_piece(const struct scaled *s, uint32_t x, size_t count, void *to)
{
    const enum sample_type type = s->raster.image.type;
    const size_t channels = s->raster.image.channels;
    const struct span *spans = s->spans + x;
    const bool averages = s->filter != SCALE_SUM;
    for (size_t channel = 0; channel < channels; channel++) {
        const double *sums = s->offsets + channel, *weights = s->weights + channel;
        for (size_t i = 0; i < count; i++)
            real_put(to, type, i * channels + channel,
                     mix(sums, weights, &spans[i], channels, averages));
    }
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct scaled *s = (struct scaled *)raster;
    if (s->filter != SCALE_BOXES && s->width == s->across.size && x + count <= SPANS_KEPT) {
        if (y != s->y && !move_window(s, y, 0))
            return false;
        mix_piece(s, x, count, to);
        return true;
    }
    for (size_t i = 0; count; count--, x++) {
        const struct span span = columns_of(s, x);
        for (size_t channel = 0; channel < raster->image.channels; channel++, i++) {
            double value;
            if (!make_sample(s, y, &span, channel, &value))
                return false;
            real_put(to, raster->image.type, i, value);
        }
    }
    return true;
}

static bool pick_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct scaled *s = (struct scaled *)raster;
    const size_t size = image_pixel_size(&raster->image);
    const uint8_t *row = NULL;
    for (size_t i = 0; i < count; i++) {
        const uint64_t column = columns_of(s, x + i).first;
        if (!row || column >= s->left + s->width) {
            place_window(s, column);
            if (!(row = fetch_row(s, rows_of(s, y).first)))
                return false;
        }
        const uint8_t *from = row + (size_t)(column - s->left) * size;
        if (size == sizeof(float)) /* with a constant size, the copy is one instruction */
            memcpy((uint8_t *)to + i * sizeof(float), from, sizeof(float));
        else
            memcpy((uint8_t *)to + i * size, from, size);
    }
    return true;
}

static bool read_scaled(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const bool picks = ((struct scaled *)raster)->filter == SCALE_NEAREST;
    return raster_read_pieces(raster, first, count, to, picks ? pick_piece : read_piece);
}

static bool allocate(struct scaled *s)
{
    struct pool *pool = s->raster.pool;
    const struct image *image = &s->raster.image;
    const size_t samples = s->width * image->channels, kept = at_most(image->width, SPANS_KEPT);
    s->origins = pool_object(pool, samples * sizeof(double), NULL);
    s->offsets = pool_bytes(pool, samples * sizeof(double));
    s->weights = pool_bytes(pool, samples * sizeof(double));
    for (size_t i = 0; i < COUNT_OF(s->rows); i++)
        s->rows[i] = pool_bytes(pool, s->width * image_pixel_size(image));
    s->spans = pool_bytes(pool, kept * sizeof *s->spans);
    for (size_t x = 0; s->spans && x < kept; x++)
        s->spans[x] = span_of(&s->across, s->filter, x);
    return !pool->report->failed;
}

static bool describe(struct image *image, struct axis across, struct axis down,
                     enum scale_filter filter, struct pool *pool)
{
    const struct pixel_map move =
        map_stretch((double)across.from / (double)across.to, (double)down.from / (double)down.to);
    if (!image_note_move(image, &move, pool))
        return false;
    if (filter == SCALE_NEAREST || filter == SCALE_BOXES)
        return true;
    image->whole &= filter == SCALE_SUM;
    return result_describe(image, filter == SCALE_SUM ? QUANTITY_SUM : QUANTITY_SAME, pool);
}

static struct raster *resample(struct raster *real, struct axis across, struct axis down,
                               enum scale_filter filter)
{
    struct image image = real->image;
    const uint64_t width = divide_up(across.size * across.to, across.from);
    const uint64_t height = divide_up(size_mul(down.size, down.to), down.from);
    if (!image_set_size(&image, width, height, image.channels, raster_report(real)) ||
        !describe(&image, across, down, filter, real->pool))
        return NULL;
    const size_t window = at_most(across.size, WINDOW_SAMPLES / image.channels);
    if (window < across.size)
        real = raster_rewindable(real);
    struct scaled *s =
        real ? raster_new(real->pool, sizeof *s, &image, read_scaled, real->random) : NULL;
    if (!s)
        return NULL;
    s->input = real;
    s->filter = filter;
    s->across = across;
    s->down = down;
    s->width = window;
    s->y = s->row_starts[0] = s->row_starts[1] = UINT64_MAX;
    return allocate(s) ? &s->raster : NULL;
}

/* `side` times `to` / `from`, rounded, and at least 1. */
static uint64_t in_proportion(uint64_t side, uint64_t to, uint64_t from)
{
    const uint64_t result = (size_mul(side, to) + from / 2) / from;
    return result ? result : 1;
}

struct raster *raster_scale(struct raster *real, uint32_t width, uint32_t height,
                            enum scale_filter filter)
{
    if (!real)
        return NULL;
    struct axis across = {real->image.width, real->image.width, width};
    struct axis down = {real->image.height, real->image.height, height};
    if (!width)
        across.to = in_proportion(across.size, height, down.size);
    if (!height)
        down.to = in_proportion(down.size, width, across.size);
    return resample(real, across, down, filter);
}

struct raster *raster_reduce(struct raster *real, uint32_t side, enum scale_filter filter)
{
    if (!real)
        return NULL;
    const struct axis across = {real->image.width, side, 1}, down = {real->image.height, side, 1};
    return resample(real, across, down, filter);
}
