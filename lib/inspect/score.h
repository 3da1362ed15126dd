/* Compares two inputs image by image, and prints how each pair scores. */
#ifndef INSPECT_SCORE_H
#define INSPECT_SCORE_H

#include "inspect/compare.h"
#include "reading/reader.h"
#include "writing/output.h"

struct scoring {
    struct criteria criteria;
    bool json;
    bool maps; /* the output gets the errors, and no score is printed */
    void (*complain)(const char *subject, const char *text); /* of a pair that has no such map */
    struct reader *a, *b;                                    /* each has a `keeping` of its own */
    struct reader *mask; /* may be NULL. It goes in step, unless it has only one image */
    struct output *output;
    struct keeping *keeping; /* the output's */
    uint64_t pairs;          /* how many have been compared */
};

/* Whether the inputs are the same. The readers are open, and their reports tell of any failure. */
bool score_streams(struct scoring *scoring);

#endif
