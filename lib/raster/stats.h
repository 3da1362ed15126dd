/* Statistics of the finite samples of a real raster (see raster_real). */
#ifndef RASTER_STATS_H
#define RASTER_STATS_H

#include "raster/kernels.h"
#include "raster/raster.h"

/* All zero is the empty set. The four values mean nothing until `valid` is above 0. */
struct stats {
    uint64_t valid, nan, inf;
    double min, max, mean, stddev;
    double sum; /* kept apart from the mean, so that a sum of integers is exact */
};

/* Adds `count` of the image's pixels to one set for each channel. */
void stats_add(struct stats *stats, const struct image *image, const void *pixels, size_t count);

void stats_merge(struct stats *into, const struct stats *other);

struct survey survey_start(double low, double high);

/* For F32 samples, the survey's bounds must be values that a float holds. */
void survey_add(struct survey *survey, const void *samples, enum sample_type type, size_t count);

/* Counts the colour samples in `bins` equal steps from low to high, which must enclose them. */
bool histogram_of(struct raster *raster, double low, double high, uint64_t *counts, size_t bins);

#endif
