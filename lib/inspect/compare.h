/* Compares two images by value. */
#ifndef INSPECT_COMPARE_H
#define INSPECT_COMPARE_H

#include "raster/raster.h"
#include "text/fields.h"

struct comparison {
    double tolerance; /* given */
    double peak;
    uint64_t samples, differ;
    double largest; /* the error, and where it is: the first from the top left, if there is a tie */
    uint64_t x, y, channel;
    uint64_t finite;
    double unit, squares; /* the sum of (error / unit)^2 over the finite errors */
};

bool images_match_in_size(const struct image *a, const struct image *b);

/*
 * |a - b| in double, with its rows in the given order. Reading it fills in the comparison. Two
 * NaNs are equal, and a NaN is infinitely far from a number. An error in b goes to b's report.
 */
struct raster *raster_difference(struct raster *a, struct raster *b, enum row_order order,
                                 struct comparison *comparison);

void comparison_describe(const struct comparison *comparison, struct fields *fields);

#endif
