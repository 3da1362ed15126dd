/* Each row is cut into pieces, which the functions of window.h make from the rows in a ring. */
#include "compute/filter.h"

#include "compute/batches.h"
#include "compute/window.h"
#include "io/cpu.h"
#include "raster/convert.h"
#include "raster/order.h"

#include <math.h>

/* A piece has so many samples, unless its windows are wider. Those of a median take more room. */
enum { PIECE_SAMPLES = 1024, WIDE_MEDIAN_PIECE = 128, WIDE_MEDIAN_REACH = 5 };

/* A Gaussian is cut off at so many sigma, to the nearest pixel. */
enum { GAUSSIAN_REACH = 4 };

struct filtered {
    struct batched stage;
    struct ring ring;
    struct window window;
    window_fn *function;
    bool fills_holes;
    const void *outside; /* a row of NaN, as long as the windows of a piece cover */
    size_t own_scratch;  /* the bytes of a batch's scratch that come before the function's */
};

/* Makes each result a hole if its centre is one, or else under `fills` the centre if that is not.
 */
static ALWAYS_INLINE void merge_typed(double *restrict results, const void *centres,
                                      enum sample_type type, size_t count, bool fills)
{
    for (size_t i = 0; i < count; i++) {
        const double centre = real_at(centres, type, i), result = results[i];
        results[i] = is_valid(centre) ? (fills ? centre : result) : (fills ? result : NAN);
    }
}

static void make_piece(const struct filtered *f, struct batch *batch, const struct piece *piece,
                       void *to)
{
    const struct window *window = &f->window;
    const size_t count = piece->count * window->channels;
    const size_t skipped = piece->left * image_pixel_size(&f->ring.input->image);
    const void *centres = (const uint8_t *)piece->rows[window->down] + skipped;
    const bool has_holes = !all_valid(centres, window->type, count);
    double *results = start_of_line(batch->scratch);
    if (has_holes || !f->fills_holes)
        f->function(results, window, piece, start_of_line((uint8_t *)results + f->own_scratch));
    else
        widen(results, centres, window->type, 1, count);
    if (has_holes && window->type == F32)
        merge_typed(results, centres, F32, count, f->fills_holes);
    else if (has_holes)
        merge_typed(results, centres, F64, count, f->fills_holes);
    result_store(to, f->stage.raster.image.type, results, count, &batch->losses);
}

/* Windows that leave the image at a side take a slower way, so they get pieces of their own. */
static struct piece piece_at(const struct window *window, size_t x, size_t most, size_t width)
{
    const size_t reach = window->across;
    size_t end = width;
    if (width > 4 * reach)
        end = x < reach ? reach : x < width - reach ? width - reach : width;
    const size_t count = at_most(at_most(end - x, most), window->piece_max);
    return (struct piece){at_most(x, reach), count, at_most(width - x - count, reach), NULL};
}

static void find_rows(const void **rows, const struct filtered *f, uint64_t row, size_t column)
{
    const struct image *image = &f->ring.input->image;
    const int64_t reach = (int64_t)f->window.down;
    const int64_t downwards = image->row_order == ROWS_TOP_DOWN ? 1 : -1;
    for (int64_t i = -reach; i <= reach; i++) {
        const int64_t y = (int64_t)row + i * downwards;
        const bool is_inside = y >= 0 && y < (int64_t)image->height;
        *rows++ = is_inside ? ring_at(&f->ring, (uint64_t)y * image->width + column) : f->outside;
    }
}

static void make_pieces(const struct batched *stage, struct batch *batch)
{
    const struct filtered *f = (const struct filtered *)stage;
    const struct image *image = &stage->raster.image;
    double *results = start_of_line(batch->scratch);
    const void **rows = (const void **)(results + f->window.piece_max * image->channels);
    struct piece piece;
    for (size_t done = 0; done < batch->count; done += piece.count) {
        const size_t x = (size_t)((batch->first + done) % image->width);
        piece = piece_at(&f->window, x, batch->count - done, image->width);
        find_rows(rows, f, (batch->first + done) / image->width, x - piece.left);
        piece.rows = rows;
        make_piece(f, batch, &piece, (uint8_t *)batch->pixels + done * image_pixel_size(image));
    }
}
AVX2_TWIN(void, make_pieces, (const struct batched *stage, struct batch *batch),
          make_pieces(stage, batch))

static bool load(struct batched *stage, struct batch *batch)
{
    return ring_load(&((struct filtered *)stage)->ring, batch);
}

/* A window that is larger than the image reaches no more of it than one that just covers it. */
static struct window window_for(const struct filter *filter, const struct image *image)
{
    const size_t reach = filter->kind == FILTER_GAUSSIAN
                             ? (size_t)((double)GAUSSIAN_REACH * filter->sigma + 0.5)
                             : filter->side / 2;
    struct window window = {.type = image->type,
                            .channels = image->channels,
                            .across = at_most(image->width - 1, reach),
                            .down = at_most(image->height - 1, reach),
                            .sign = filter->kind == FILTER_MAX ? -1 : 1};
    size_t pixels = (size_t)divide_up(PIECE_SAMPLES, image->channels);
    if (filter->kind == FILTER_MEDIAN && reach >= WIDE_MEDIAN_REACH)
        pixels = WIDE_MEDIAN_PIECE;
    window.piece_max = at_most(image->width, pixels > 2 * reach ? pixels : 2 * reach);
    return window;
}

static bool weigh(struct window *window, const struct filter *filter, struct pool *pool)
{
    const size_t reach = window->across > window->down ? window->across : window->down;
    double *weights = pool_bytes(pool, (reach + 1) * sizeof *weights);
    const void **lines = pool_bytes(pool, (2 * reach + 1) * sizeof *lines);
    if (!weights || !lines)
        return false;
    for (size_t i = 0; i <= reach; i++) {
        const double sigmas = filter->kind == FILTER_GAUSSIAN ? (double)i / filter->sigma : 0;
        weights[i] = exp(-sigmas * sigmas / 2);
    }
    window->weights = weights;
    window->total_weight = window_total_weight(window, lines);
    return true;
}

static bool make_outside(struct filtered *f)
{
    const struct image *image = &f->ring.input->image;
    const size_t pixels = at_most(window_span_max(&f->window) / image->channels, image->width);
    const struct image row = {.channels = image->channels, .type = image->type};
    void *outside = pool_bytes(f->stage.raster.pool, pixels * image_pixel_size(image));
    if (outside)
        fill_with_holes(outside, &row, pixels);
    f->outside = outside;
    return outside != NULL;
}

static bool start(struct filtered *f, const struct filter *filter)
{
    const struct image *input = &f->ring.input->image;
    struct window *window = &f->window;
    const bool is_median = filter->kind == FILTER_MEDIAN;
    const bool is_mean = filter->kind == FILTER_GAUSSIAN || filter->kind == FILTER_MEAN;
    *window = window_for(filter, input);
    f->function = is_mean ? window_mean : is_median ? window_median : window_extreme;
    f->fills_holes = filter->fills_holes;
    f->ring.before = f->ring.after = window->down;
    const uint64_t own = (uint64_t)window->piece_max * window->channels * sizeof(double) +
                         (2 * window->down + 1) * sizeof(void *);
    f->own_scratch = at_most(own, SIZE_MAX);
    const uint64_t theirs =
        is_median ? window_median_scratch(window) : window_separable_scratch(window);
    const size_t block = raster_block_pixels(&f->stage.raster);
    const struct batch_plan plan = {.pixels = block > window->piece_max ? block : window->piece_max,
                                    .scratch_size = CACHE_LINE + own + CACHE_LINE + theirs,
                                    .cost = (double)(1 + window->across + window->down) / 4,
                                    .load = load,
                                    .make = FASTEST(make_pieces),
                                    .watches_integers = input->type == F64 && input->whole,
                                    .keep_helps = input->type == F64};
    return (!is_mean || weigh(window, filter, f->stage.raster.pool)) && make_outside(f) &&
           batched_start(&f->stage, &plan) && ring_allocate(&f->ring, &f->stage);
}

struct raster *raster_filter(struct raster *real, const struct filter *filter,
                             struct result_form form)
{
    real = raster_orient(real, form.row_order);
    if (!real)
        return NULL;
    struct image image = real->image;
    image.type = result_type(form, image.type == F64);
    image.whole = false;
    if (!result_describe(&image, QUANTITY_SAME, real->pool) ||
        !result_drop_bayer(&image, real->pool))
        return NULL;
    struct filtered *f = batched_new(real->pool, sizeof *f, &image);
    if (!f)
        return NULL;
    f->ring = (struct ring){.input = real, .has_rows = true};
    return start(f, filter) ? &f->stage.raster : NULL;
}
