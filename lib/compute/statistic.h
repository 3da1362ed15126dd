/* Statistics of the finite samples at each place of a run, over the runs of many frames. */
#ifndef COMPUTE_STATISTIC_H
#define COMPUTE_STATISTIC_H

#include "io/bytes.h"

enum statistic {
    STATISTIC_MEAN = 1,
    STATISTIC_MEDIAN,
    STATISTIC_MIN,
    STATISTIC_MAX,
    STATISTIC_SUM,
    STATISTIC_STDDEV,
    STATISTIC_COUNT,
    STATISTIC_CLIP,
};

struct method {
    enum statistic statistic;
    double sigma; /* for STATISTIC_CLIP */
};

/* Whether it needs all of a place's samples at once. */
static inline bool statistic_sorts(enum statistic statistic)
{
    return statistic == STATISTIC_MEDIAN || statistic == STATISTIC_CLIP;
}

/* The others need only these running totals. Each array starts as zeros. */
enum { TOTALS = 3 };
struct totals {
    double *count;
    double *value; /* the sum, the extreme, or for the deviation the mean */
    double *rest;  /* what the sum has lost to rounding, or the sum of squared deviations */
};

void totals_add(struct totals totals, enum statistic statistic, const double *samples,
                size_t count);
void totals_finish(double *to, struct totals totals, enum statistic statistic, size_t count);

/* So many places are sorted side by side: enough for vectors, and few enough for the cache. */
enum { SORT_RUN = 128 };

/* `frames` runs of `count` samples each, up to SORT_RUN, that lie end to end. */
struct runs {
    double *samples;
    size_t frames, count;
};

/* Both of these overwrite the runs. */
void medians_of(double *to, const struct runs *runs);

/* The mean of the samples that astropy's sigma_clip leaves, with its defaults but for `sigma`. */
void clipped_means_of(double *to, const struct runs *runs, double sigma);

#endif
