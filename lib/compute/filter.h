/* The stage that makes each sample from the valid ones in a square window around it. */
#ifndef COMPUTE_FILTER_H
#define COMPUTE_FILTER_H

#include "compute/result.h"
#include "raster/raster.h"

enum filter_kind { FILTER_GAUSSIAN, FILTER_MEAN, FILTER_MEDIAN, FILTER_MIN, FILTER_MAX };

enum { FILTER_SIDE_MAX = 2001, FILTER_MEDIAN_SIDE_MAX = 255, FILTER_SIGMA_MAX = 250 };

struct filter {
    enum filter_kind kind;
    uint32_t side;    /* odd; a Gaussian's follows from its sigma */
    double sigma;     /* above 0 */
    bool fills_holes; /* only the holes change; else they stay holes */
};

/* The input is real (see raster_real). */
struct raster *raster_filter(struct raster *real, const struct filter *filter,
                             struct result_form form);

#endif
