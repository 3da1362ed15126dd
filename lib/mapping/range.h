/* Finding which values become black and white. */
#ifndef MAPPING_RANGE_H
#define MAPPING_RANGE_H

#include "raster/raster.h"

enum range_rule { RANGE_DEFAULT, RANGE_GIVEN, RANGE_MINMAX, RANGE_PERCENT, RANGE_ZSCALE };

struct range {
    enum range_rule rule;
    double low, high;
    double percent;
    bool is_centred; /* the ends that are found move out until 0 is in the middle */
};

static inline bool range_needs_samples(const struct range *range)
{
    return range->rule >= RANGE_MINMAX;
}

/*
 * Sets low and high by the rule, from the finite colour samples of a random real raster. They
 * are equal if the samples are; with no such sample, both are 0.
 */
bool range_find(struct range *range, struct raster *raster);

/* A part of range_find. `valid` is the count of finite samples, and above 0. */
bool range_by_zscale(struct range *range, struct raster *raster, uint64_t valid);

#endif
