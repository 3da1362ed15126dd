/* Statistics of the finite samples at each place of a strip, over the strips of many frames. */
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
};

/* All but the median need only these running totals. Each array starts as zeros. */
enum { TOTALS = 3 };
struct totals {
    double *count;
    double *value; /* the sum, the extreme, or for the deviation the mean */
    double *rest;  /* what the sum has lost to rounding, or the sum of squared deviations */
};

void totals_add(struct totals totals, enum statistic statistic, const double *samples,
                size_t count);
void totals_finish(double *to, struct totals totals, enum statistic statistic, size_t count);

/* The strips start `stride` samples apart, and are overwritten. */
void medians_of(double *to, double *strips, size_t frames, size_t stride, size_t count);

#endif
