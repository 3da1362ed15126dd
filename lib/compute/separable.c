/*
 * Means and extremes of windows, found down the columns and then along the row. Both are the same
 * loop over some lines of samples: first the rows, and then one row at each of its shifts.
 */
#include "compute/window.h"

#include "compute/batches.h"
#include "io/cpu.h"

#include <math.h>

/* So many pairs of lines are added at once, which saves loading and storing the sums. */
enum { PAIRS = 4 };

/* What a sample adds to a sum. */
enum term { TERM_ANY, TERM_VALID, TERM_ONE_IF_VALID };

/* The scratch. Two arrays of doubles follow it, and then the pointers to the shifts. */
struct memory {
    uint64_t had_holes; /* the last piece did, so it is no use to try this one the quick way */
    _Alignas(CACHE_LINE) double samples[];
};

uint64_t window_separable_scratch(const struct window *window)
{
    return sizeof(struct memory) + 2 * window_span_max(window) * sizeof(double) +
           (2 * window->across + 1) * sizeof(void *);
}

static double *array_in(struct memory *memory, const struct window *window, size_t index)
{
    return memory->samples + index * (size_t)window_span_max(window);
}

static const void *const *shifts_of(const double *line, struct memory *memory,
                                    const struct window *window)
{
    const void **shifts = (const void **)array_in(memory, window, 2);
    for (size_t i = 0; i <= 2 * window->across; i++)
        shifts[i] = line + i * window->channels;
    return shifts;
}

/* Puts `outside` where the windows leave the image, and returns where the piece's columns go. */
static double *pad(double *line, const struct window *window, const struct piece *piece,
                   double outside)
{
    const size_t before = (window->across - piece->left) * window->channels;
    const size_t after = (window->across - piece->right) * window->channels;
    double *end = line + before + piece_span(window, piece);
    for (size_t i = 0; i < before; i++)
        line[i] = outside;
    for (size_t i = 0; i < after; i++)
        end[i] = outside;
    return line + before;
}

static ALWAYS_INLINE double term_at(const void *line, enum sample_type type, size_t i,
                                    enum term term)
{
    const double v = real_at(line, type, i);
    if (term == TERM_ANY)
        return v;
    return is_valid(v) ? (term == TERM_VALID ? v : 1.0) : 0.0;
}

/* The two lines at one distance from the centre. */
struct pair {
    const void *before, *after;
    double weight;
};

static ALWAYS_INLINE double pair_at(struct pair pair, enum sample_type type, size_t i,
                                    enum term term)
{
    return pair.weight * (term_at(pair.before, type, i, term) + term_at(pair.after, type, i, term));
}

static struct pair pair_of(const void *const *centre, const double *weights, size_t distance)
{
    return (struct pair){*(centre - distance), centre[distance], weights[distance]};
}

/* Adds PAIRS pairs, from the distance `next` on. The first such call starts from the centre line.
 */
static ALWAYS_INLINE void add_pairs(double *restrict sums, const void *const *centre,
                                    const double *weights, size_t next, bool is_first, size_t count,
                                    enum sample_type type, enum term term)
{
    const struct pair a = pair_of(centre, weights, next), b = pair_of(centre, weights, next + 1);
    const struct pair c = pair_of(centre, weights, next + 2),
                      d = pair_of(centre, weights, next + 3);
    const void *middle = *centre;
    for (size_t i = 0; i < count; i++) {
        const double added = (pair_at(a, type, i, term) + pair_at(b, type, i, term)) +
                             (pair_at(c, type, i, term) + pair_at(d, type, i, term));
        sums[i] = (is_first ? term_at(middle, type, i, term) : sums[i]) + added;
    }
}

/* The weighted sums of 2 * reach + 1 lines. The centre's weight is 1. */
static ALWAYS_INLINE void convolve(double *restrict sums, const void *const *lines, size_t reach,
                                   const double *weights, size_t count, enum sample_type type,
                                   enum term term)
{
    const void *const *centre = lines + reach, *middle = *centre;
    size_t next = 1;
    if (reach >= PAIRS) {
        add_pairs(sums, centre, weights, next, true, count, type, term);
        next += PAIRS;
    } else {
        for (size_t i = 0; i < count; i++)
            sums[i] = term_at(middle, type, i, term);
    }
    for (; next + PAIRS <= reach + 1; next += PAIRS)
        add_pairs(sums, centre, weights, next, false, count, type, term);
    for (; next <= reach; next++) {
        const struct pair a = pair_of(centre, weights, next);
        for (size_t i = 0; i < count; i++)
            sums[i] += pair_at(a, type, i, term);
    }
}

static ALWAYS_INLINE void sum_columns(double *restrict sums, const struct window *window,
                                      const struct piece *piece, enum term term)
{
    const size_t span = piece_span(window, piece);
    if (window->type == F32)
        convolve(sums, piece->rows, window->down, window->weights, span, F32, term);
    else
        convolve(sums, piece->rows, window->down, window->weights, span, F64, term);
}

static void sum_lines(double *restrict sums, const void *const *lines, size_t reach,
                      const double *weights, size_t count)
{
    convolve(sums, lines, reach, weights, count, F64, TERM_ANY);
}

/* It is summed as the weights of a piece with holes are, so that both ways give the same bits. */
double window_total_weight(const struct window *window, const void **lines)
{
    const size_t reaches[] = {window->down, window->across};
    double total = 1;
    for (size_t axis = 0; axis < COUNT_OF(reaches); axis++) {
        const double each = total;
        for (size_t i = 0; i <= 2 * reaches[axis]; i++)
            lines[i] = &each;
        sum_lines(&total, lines, reaches[axis], window->weights, 1);
    }
    return total;
}

static bool all_equal(const double *values, size_t count, double wanted)
{
    uint64_t others = 0;
    for (size_t i = 0; i < count; i++)
        others += values[i] != wanted;
    return !others;
}

/* False if some window has a hole, which shows in the sum of its column. */
static bool mean_without_holes(double *restrict to, const struct window *window,
                               const struct piece *piece, struct memory *memory)
{
    const size_t count = piece->count * window->channels, span = piece_span(window, piece);
    double *columns = array_in(memory, window, 0);
    sum_columns(columns, window, piece, TERM_ANY);
    if (!all_valid(columns, F64, span))
        return false;
    sum_lines(to, shifts_of(columns, memory, window), window->across, window->weights, count);
    const double total = window->total_weight;
    for (size_t i = 0; i < count; i++)
        to[i] /= total;
    return true;
}

static void mean(double *restrict to, const struct window *window, const struct piece *piece,
                 struct memory *memory)
{
    const bool is_inside = piece->left == window->across && piece->right == window->across;
    if (is_inside && !memory->had_holes && mean_without_holes(to, window, piece, memory))
        return;
    const size_t count = piece->count * window->channels;
    double *columns = array_in(memory, window, 0), *totals = array_in(memory, window, 1);
    const void *const *shifts = shifts_of(columns, memory, window);
    double *inside = pad(columns, window, piece, 0);
    sum_columns(inside, window, piece, TERM_VALID);
    sum_lines(to, shifts, window->across, window->weights, count);
    sum_columns(inside, window, piece, TERM_ONE_IF_VALID);
    sum_lines(totals, shifts, window->across, window->weights, count);
    for (size_t i = 0; i < count; i++)
        to[i] /= totals[i];
    if (is_inside)
        memory->had_holes = !all_equal(totals, count, window->total_weight);
}
AVX2_TWIN(void, mean,
          (double *restrict to, const struct window *window, const struct piece *piece,
           struct memory *memory),
          mean(to, window, piece, memory))

void window_mean(double *restrict to, const struct window *window, const struct piece *piece,
                 void *scratch)
{
    FASTEST(mean)(to, window, piece, scratch);
}

/* The least of the valid samples times `sign`, or else infinity. */
static ALWAYS_INLINE void least_of_lines(double *restrict least, const void *const *lines,
                                         size_t reach, size_t count, enum sample_type type,
                                         double sign)
{
    for (size_t i = 0; i < count; i++)
        least[i] = INFINITY;
    for (size_t line = 0; line <= 2 * reach; line++) {
        const void *samples = lines[line];
        for (size_t i = 0; i < count; i++) {
            const double v = real_at(samples, type, i) * sign, before = least[i];
            least[i] = ((v < before) & (v > -INFINITY)) ? v : before;
        }
    }
}

static void extreme(double *restrict to, const struct window *window, const struct piece *piece,
                    struct memory *memory)
{
    const size_t count = piece->count * window->channels, span = piece_span(window, piece);
    const double sign = window->sign;
    double *columns = array_in(memory, window, 0), *inside = pad(columns, window, piece, INFINITY);
    if (window->type == F32)
        least_of_lines(inside, piece->rows, window->down, span, F32, sign);
    else
        least_of_lines(inside, piece->rows, window->down, span, F64, sign);
    least_of_lines(to, shifts_of(columns, memory, window), window->across, count, F64, 1);
    for (size_t i = 0; i < count; i++)
        to[i] = to[i] < INFINITY ? to[i] * sign : NAN;
}
AVX2_TWIN(void, extreme,
          (double *restrict to, const struct window *window, const struct piece *piece,
           struct memory *memory),
          extreme(to, window, piece, memory))

void window_extreme(double *restrict to, const struct window *window, const struct piece *piece,
                    void *scratch)
{
    FASTEST(extreme)(to, window, piece, scratch);
}
