/* What pfminfo reports about the samples themselves. */
#ifndef INSPECT_MEASURE_H
#define INSPECT_MEASURE_H

#include "raster/stats.h"

enum { HISTOGRAM_BINS = 20 };

/* All zero is nothing measured. */
struct measures {
    size_t channels, colours;
    bool floats; /* every sample was a 32-bit float, so needs no more digits than one */
    struct stats *stats;
    uint64_t *histogram; /* of the colour samples, from the least to the greatest */
    double *pixel;       /* for each of `planes` */
    size_t planes;
};

/* These take a real raster, and use its pool. */
bool measure_stats(struct measures *measures, struct raster *raster, bool with_histogram);
bool measure_pixel(struct measures *measures, struct raster *raster, uint64_t planes, uint64_t x,
                   uint64_t y);

/* Where the channels do not match, all colour channels are taken as one. */
bool measures_add(struct measures *total, const struct measures *part, struct pool *pool);

/* In measure_text.c. */

void measures_write_text(const struct measures *measures, struct sink *sink);

/* As further members of an object. */
void measures_write_json(const struct measures *measures, struct sink *sink);

/* Whether the key names a statistic, which measures_write_value prints for each channel. */
bool measures_know(const char *key);
void measures_write_value(const struct measures *measures, const char *key, struct sink *sink);

struct stats measures_of_colours(const struct measures *measures);

#endif
