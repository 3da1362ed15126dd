/* One set of measures over many images. */
#ifndef INSPECT_TOTAL_H
#define INSPECT_TOTAL_H

#include "inspect/measure.h"

/* Where the images' channels do not match, all colour channels are taken as one. */
struct total {
    struct pool *pool; /* given; the rest starts as zero */
    uint64_t images;
    struct measures measures;
    struct spool *colours, *alphas; /* every sample as a double, if percentiles are wanted */
    uint64_t images_kept, colours_kept;
};

/* For the percentiles, keeps the samples of a random real raster whose measures will be added. */
bool total_keep(struct total *total, struct raster *raster);

void total_add(struct total *total, const struct measures *part);

bool total_find_percentiles(struct total *total, const struct buffer *percents);

#endif
