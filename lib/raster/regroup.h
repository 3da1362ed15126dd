/*
 * Sorts out groups of bytes that are mingled in a source, such as the images of an array in Fortran
 * order. It takes one pass, through a temporary file. Each group can then be read by itself.
 */
#ifndef RASTER_REGROUP_H
#define RASTER_REGROUP_H

#include "io/source.h"

/* The source has periods, each with a stretch of every group. The last group's may be shorter. */
struct mingling {
    uint64_t start, periods;
    size_t period, stretch; /* in bytes */
};

/*
 * This only saves time. So if no temporary file can be had, it returns NULL with no error, and the
 * caller reads the source as it is.
 */
struct regrouped *regroup(struct pool *pool, struct source *source,
                          const struct mingling *mingling);

/* `offset` counts the bytes of that group only. */
bool regrouped_read(const struct regrouped *regrouped, uint64_t group, uint64_t offset, void *to,
                    size_t size, struct report *report);

#endif
