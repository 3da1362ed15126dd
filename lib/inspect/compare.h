/* Compares two images by value. */
#ifndef INSPECT_COMPARE_H
#define INSPECT_COMPARE_H

#include "raster/raster.h"
#include "text/fields.h"

struct criteria {
    double tolerance, relative;
    double peak;          /* 0 is the first image's white */
    bool only_valid;      /* count only the samples that are valid in the first image */
    const double *nodata; /* may be NULL */
};

struct comparison {
    struct criteria criteria;
    uint64_t samples, differ, missing;
    double largest; /* the error, and where it is: the first from the top left, if there is a tie */
    uint64_t x, y, channel;
    uint64_t finite;      /* how many errors are */
    double sum;           /* of those */
    double unit, squares; /* the sum of (error / unit)^2 over them */
};

/*
 * |a - b| in double, with its rows in the given order, and NaN for the samples that do not count.
 * The two may be of any types, and 64-bit integers are compared exactly.
 * Reading it fills in the comparison, which starts with only its criteria. Two NaNs are equal, and
 * a NaN is infinitely far from a number. An error in b or the mask goes to its own report.
 */
struct raster *raster_difference(struct raster *a, struct raster *b, struct raster *mask,
                                 enum row_order order, struct comparison *comparison);

/* For the above, where it may be NULL: a byte for each pixel, 1 if that is valid and not all 0. */
struct raster *raster_mask(struct raster *real);

void comparison_describe(const struct comparison *comparison, struct fields *fields);

#endif
