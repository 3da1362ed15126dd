/* What pfminfo reports about the samples themselves. */
#ifndef INSPECT_MEASURE_H
#define INSPECT_MEASURE_H

#include "raster/stats.h"

enum { HISTOGRAM_BINS = 20 };

/* What to measure. All zero is nothing. */
struct wants {
    bool stats, histogram, places; /* anything else implies the first */
    struct buffer *percents;       /* doubles; may be NULL */
};

/* Where an extreme is: the first from the top left, if there is a tie. */
struct spot {
    double value;
    uint64_t x, y;
};

struct extremes {
    struct spot min, max;
};

struct percentile {
    double percent, value;
    bool is_sample; /* rather than between two */
};

/* All zero is nothing measured. */
struct measures {
    size_t channels, colours;
    bool floats; /* every sample was a 32-bit float, so needs no more digits than one */
    bool whole;  /* they were integers, so a value between two may need more */
    struct stats *stats;
    struct extremes *extremes;      /* for each channel, as the stats are */
    struct percentile *percentiles; /* `percent_count` for each channel in turn */
    size_t percent_count;
    uint64_t *histogram; /* of the colour samples, from the least to the greatest */
    double *pixel;       /* for each of `planes` */
    size_t planes;
};

/* These take a real raster with `planes` stacked in its height, and use its pool. */

/* All but the percentiles. For a histogram, the raster must be random. */
bool measure_stats(struct measures *measures, struct raster *raster, uint64_t planes,
                   const struct wants *wants);

/* After the stats, from a random raster that holds some of the channels from `first` on. */
bool measure_percentiles(struct measures *measures, struct raster *raster, size_t first,
                         const struct buffer *percents);

bool measure_pixel(struct measures *measures, struct raster *raster, uint64_t planes, uint64_t x,
                   uint64_t y);

struct stats measures_of_colours(const struct measures *measures);

/* In measure_text.c. */

void measures_write_text(const struct measures *measures, struct sink *sink);

/* As further members of an object. */
void measures_write_json(const struct measures *measures, struct sink *sink);

/* Some statistics have names that a header's keys had first, and give way to those. */
enum statistic_claim { NO_STATISTIC, STATISTIC_YIELDS, STATISTIC_WINS };
enum statistic_claim measures_know(const char *key);

/* The key names a statistic. A failure goes to the pool's report. */
void measures_want(struct wants *wants, const char *key, struct pool *pool);

/* Appends the statistic for each channel, with blanks between them. */
void measures_append(const struct measures *measures, const char *key, struct buffer *text);

#endif
