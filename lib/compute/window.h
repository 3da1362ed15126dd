/* What the filters do for one piece of one row. Any thread may call these. */
#ifndef COMPUTE_WINDOW_H
#define COMPUTE_WINDOW_H

#include "image/type.h"

struct window {
    enum sample_type type; /* F32 or F64 */
    size_t channels;
    size_t across, down; /* how many pixels it reaches from its centre, each way */
    size_t piece_max;    /* in pixels */

    const double *weights; /* for window_mean, by the distance from the centre along one axis */
    double total_weight;   /* from window_total_weight */
    double sign;           /* for window_extreme: 1 for the least and -1 for the greatest */
};

/* All in pixels. Its windows cover `left` more on its left and `right` on its right, which are less
 * than the window's reach only at the sides of the image. */
struct piece {
    size_t left, count, right;
    /* From the top row of the windows to the bottom, each at the first pixel that they cover. Those
     * outside the image are all NaN. */
    const void *const *rows;
};

/*
 * Each gives the samples of the piece, or NaN where a window has nothing valid. The scratch has the
 * size that the function beside it gives, starts as zeros and starts a cache line.
 */
typedef void window_fn(double *restrict to, const struct window *window, const struct piece *piece,
                       void *scratch);

window_fn window_mean, window_extreme;
uint64_t window_separable_scratch(const struct window *window);

window_fn window_median;
uint64_t window_median_scratch(const struct window *window);

/* How many samples of a row the windows of one piece may cover. */
static inline uint64_t window_span_max(const struct window *window)
{
    return (uint64_t)(window->piece_max + 2 * window->across) * window->channels;
}

static inline size_t piece_span(const struct window *window, const struct piece *piece)
{
    return (piece->left + piece->count + piece->right) * window->channels;
}

/* Of a window with no holes. `lines` has room for a pointer for each pixel of its longer side. */
double window_total_weight(const struct window *window, const void **lines);

#endif
