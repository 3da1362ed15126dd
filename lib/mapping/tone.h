/* The arithmetic that takes one value to one level: range, exposure, curve and rounding. */
#ifndef MAPPING_TONE_H
#define MAPPING_TONE_H

#include "mapping/curve.h"

struct tone {
    double low, high;
    double gain; /* the level that `high` would get if nothing were clamped or curved */
    uint32_t maxval;
    struct curve curve;
    const struct curve_piece *pieces; /* NULL for a straight line */
    bool exact; /* ties must round as in arithmetic, which floats do not promise */
};

/* From up to TONE_RUN samples of F32 or F64, to level_type(maxval). NaN gives 0. */
enum { TONE_RUN = 4096 };
void tone_apply(const struct tone *tone, void *to, const void *from, enum sample_type type,
                size_t count);

#endif
