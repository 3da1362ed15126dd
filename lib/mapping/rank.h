/* Finds the samples of given ranks, exactly, in a few passes and in bounded memory. */
#ifndef MAPPING_RANK_H
#define MAPPING_RANK_H

#include "raster/raster.h"

struct ranking {
    size_t groups; /* 1 takes all the samples together; else it is the count of channels */
    size_t count;  /* of ranks sought in each group */
    /* One of them, from 0, given how many of the group's samples are finite, which is above 0. */
    uint64_t (*rank)(const void *context, size_t which, uint64_t valid);
    const void *context;
    double none; /* the values of a group that has no finite sample */
};

/* For each group in turn, its values. The raster is real and random. */
double *ranks_find(struct raster *raster, const struct ranking *ranking);

#endif
