/* Medians of windows, in three ways: for 3 by 3, for other small windows, and for large ones. */
#include "compute/window.h"

#include "compute/result.h"
#include "compute/statistic.h"
#include "io/cpu.h"

#include <math.h>

/* Windows of up to so many pixels are sorted outright, many side by side. */
enum { AREA_SORTED = 81 };

static size_t height_of(const struct window *window)
{
    return 2 * window->down + 1;
}

static size_t area_of(const struct window *window)
{
    return (2 * window->across + 1) * height_of(window);
}

static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a > b ? a : b;
}

static inline float middle(float a, float b, float c)
{
    return greater(lesser(a, b), lesser(greater(a, b), c));
}

/* Returns false if there is a hole, or may be one. */
static bool sort_columns(float *restrict lows, float *restrict middles, float *restrict highs,
                         const void *const *rows, size_t span)
{
    const float *top = rows[0], *centre = rows[1], *bottom = rows[2];
    int holes = 0;
    for (size_t i = 0; i < span; i++) {
        const float a = top[i], b = centre[i], c = bottom[i];
        lows[i] = lesser(lesser(a, b), c);
        middles[i] = middle(a, b, c);
        highs[i] = greater(greater(a, b), c);
        holes |= !(fabsf(a + b + c) <= FLT_MAX);
    }
    return !holes;
}

/*
 * With each column sorted, the median of nine is the middle one of the greatest low, the middle
 * middle and the least high. Three windows share each column. `done` stays false if there is a
 * hole.
 */
static void median_of_nine(double *restrict to, const struct window *window,
                           const struct piece *piece, float *scratch, bool *done)
{
    const size_t step = window->channels, count = piece->count * step;
    const size_t span = piece_span(window, piece);
    float *lows = scratch, *middles = lows + span, *highs = middles + span;
    *done = sort_columns(lows, middles, highs, piece->rows, span);
    if (!*done)
        return;
    for (size_t i = 0; i < count; i++) {
        const float low = greater(greater(lows[i], lows[i + step]), lows[i + 2 * step]);
        const float high = lesser(lesser(highs[i], highs[i + step]), highs[i + 2 * step]);
        to[i] = middle(low, middle(middles[i], middles[i + step], middles[i + 2 * step]), high);
    }
}
AVX2_TWIN(void, median_of_nine,
          (double *restrict to, const struct window *window, const struct piece *piece,
           float *scratch, bool *done),
          median_of_nine(to, window, piece, scratch, done))

/* Takes `count` samples from `first` of a row that has `span`, with NaN for those outside it. */
static void take_shifted(double *to, const void *row, enum sample_type type, int64_t first,
                         size_t count, size_t span)
{
    const int64_t end = first + (int64_t)count;
    const int64_t from = first > 0 ? first : 0, until = end < (int64_t)span ? end : (int64_t)span;
    for (size_t i = 0; (from > first || until < end) && i < count; i++)
        to[i] = NAN;
    if (from < until)
        widen(to + (from - first), (const uint8_t *)row + (size_t)from * sample_traits[type].size,
              type, 1, (size_t)(until - from));
}

/* Each place in the window is as a frame of a stack. */
static void median_by_sorting(double *to, const struct window *window, const struct piece *piece,
                              void *scratch)
{
    const size_t count = piece->count * window->channels, span = piece_span(window, piece);
    const size_t height = height_of(window);
    struct runs runs = {scratch, area_of(window), 0};
    for (size_t done = 0; done < count; done += runs.count) {
        runs.count = at_most(count - done, SORT_RUN);
        for (size_t place = 0; place < runs.frames; place++) {
            const int64_t column =
                (int64_t)(place / height + piece->left) - (int64_t)window->across;
            take_shifted(runs.samples + place * runs.count, piece->rows[place % height],
                         window->type, column * (int64_t)window->channels + (int64_t)done,
                         runs.count, span);
        }
        medians_of(to + done, &runs);
    }
}

/*
 * For a large window, all the samples of one channel that a piece's windows cover are sorted once.
 * A window is then a set of ranks, with a bit for each, and moves on by changing two columns of
 * them. The samples are numbered down each column in turn.
 */
struct ranks {
    uint64_t *keys;  /* by sample */
    uint32_t *order; /* the valid samples, from the least */
    uint32_t *rank;  /* by sample; NO_RANK for a hole */
    uint64_t *bits;
    size_t members;
    size_t word, before; /* where in `bits` the last search ended, and the members before there */
};

#define NO_RANK UINT32_MAX

static uint64_t samples_ranked(const struct window *window)
{
    return window_span_max(window) / window->channels * height_of(window);
}

uint64_t window_median_scratch(const struct window *window)
{
    if (area_of(window) <= AREA_SORTED)
        return area_of(window) * sizeof(double[SORT_RUN]) +
               3 * window_span_max(window) * sizeof(float);
    const uint64_t samples = samples_ranked(window);
    return samples * (sizeof(uint64_t) + 2 * sizeof(uint32_t)) +
           (samples / 64 + 1) * sizeof(uint64_t);
}

/* A whole number that sorts as the value does. A float's has only its top 32 bits. */
static uint64_t key_of(double value, enum sample_type type)
{
    const uint64_t bits =
        type == F64 ? double_bits(value) : (uint64_t)float_bits((float)value) << 32;
    const uint64_t key = bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
    return type == F64 ? key : key >> 32 << 32;
}

static double value_of(uint64_t key, enum sample_type type)
{
    const uint64_t bits = key >> 63 ? key ^ UINT64_C(1) << 63 : ~key;
    return type == F64 ? double_from_bits(bits) : float_from_bits((uint32_t)(bits >> 32));
}

/* Sorts `order` by a byte of the keys at a time, but for those in which no bits are `varying`. */
static void sort_by_keys(struct ranks *r, size_t count, uint64_t varying)
{
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if (!(varying >> shift & 0xff))
            continue;
        uint32_t starts[257] = {0}, *from = r->order, *to = r->rank;
        for (size_t i = 0; i < count; i++)
            starts[(r->keys[from[i]] >> shift & 0xff) + 1]++;
        for (size_t i = 1; i < 256; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            to[starts[r->keys[from[i]] >> shift & 0xff]++] = from[i];
        r->order = to;
        r->rank = from;
    }
}

/* Ranks the samples, and starts with an empty window. */
static void rank_samples(struct ranks *r, const struct window *window, const struct piece *piece,
                         size_t channel)
{
    const size_t columns = piece->left + piece->count + piece->right, height = height_of(window);
    size_t valid = 0;
    uint64_t in_any = 0, in_all = UINT64_MAX;
    for (size_t row = 0; row < height; row++) {
        for (size_t column = 0; column < columns; column++) {
            const double v =
                real_at(piece->rows[row], window->type, column * window->channels + channel);
            if (!is_valid(v))
                continue;
            const size_t sample = column * height + row;
            const uint64_t key = r->keys[sample] = key_of(v, window->type);
            in_any |= key;
            in_all &= key;
            r->order[valid++] = (uint32_t)sample;
        }
    }
    sort_by_keys(r, valid, in_any & ~in_all);
    memset(r->rank, 0xff, columns * height * sizeof *r->rank);
    for (size_t i = 0; i < valid; i++)
        r->rank[r->order[i]] = (uint32_t)i;
    memset(r->bits, 0, (valid / 64 + 1) * sizeof *r->bits);
    r->members = r->word = r->before = 0;
}

static void toggle_column(struct ranks *r, size_t column, size_t height, bool enters)
{
    const uint32_t *ranks = r->rank + column * height;
    const size_t word = r->word;
    size_t members = 0, before = 0;
    for (size_t i = 0; i < height; i++) {
        if (ranks[i] == NO_RANK)
            continue;
        r->bits[ranks[i] / 64] ^= UINT64_C(1) << ranks[i] % 64;
        members++;
        before += ranks[i] / 64 < word;
    }
    r->members = enters ? r->members + members : r->members - members;
    r->before = enters ? r->before + before : r->before - before;
}

/* The key of the window's member that has `lesser` others below it. */
static uint64_t find_member(struct ranks *r, size_t lesser)
{
    while (r->before > lesser)
        r->before -= count_ones(r->bits[--r->word]);
    while (r->before + count_ones(r->bits[r->word]) <= lesser)
        r->before += count_ones(r->bits[r->word++]);
    uint64_t bits = r->bits[r->word];
    for (size_t i = r->before; i < lesser; i++)
        bits &= bits - 1;
    return r->keys[r->order[r->word * 64 + trailing_zeros(bits)]];
}

static double median_of_members(struct ranks *r, enum sample_type type)
{
    if (!r->members)
        return NAN;
    const double high = value_of(find_member(r, r->members / 2), type);
    return r->members % 2 ? high : (value_of(find_member(r, r->members / 2 - 1), type) + high) / 2;
}

static void median_by_ranks(double *to, const struct window *window, const struct piece *piece,
                            uint64_t *scratch)
{
    const size_t columns = piece->left + piece->count + piece->right, height = height_of(window);
    const size_t samples = (size_t)samples_ranked(window);
    struct ranks r = {.keys = scratch, .bits = scratch + 2 * samples};
    r.order = (uint32_t *)(scratch + samples);
    r.rank = r.order + samples;
    for (size_t channel = 0; channel < window->channels; channel++) {
        rank_samples(&r, window, piece, channel);
        for (size_t i = 0, entered = 0, gone = 0; i < piece->count; i++) {
            const size_t centre = piece->left + i;
            for (; entered < columns && entered <= centre + window->across; entered++)
                toggle_column(&r, entered, height, true);
            for (; gone + window->across < centre; gone++)
                toggle_column(&r, gone, height, false);
            to[i * window->channels + channel] = median_of_members(&r, window->type);
        }
    }
}

void window_median(double *restrict to, const struct window *window, const struct piece *piece,
                   void *scratch)
{
    if (area_of(window) > AREA_SORTED) {
        median_by_ranks(to, window, piece, scratch);
        return;
    }
    bool done = false;
    const bool is_nine = window->across == 1 && window->down == 1 && piece->left && piece->right;
    if (is_nine && window->type == F32) {
        double *after_runs = (double *)scratch + area_of(window) * SORT_RUN;
        FASTEST(median_of_nine)(to, window, piece, (float *)after_runs, &done);
    }
    if (!done)
        median_by_sorting(to, window, piece, scratch);
}
