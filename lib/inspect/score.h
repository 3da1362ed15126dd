/* Compares two inputs image by image, and prints how each pair scores. */
#ifndef INSPECT_SCORE_H
#define INSPECT_SCORE_H

#include "inspect/compare.h"
#include "reading/reader.h"
#include "writing/output.h"

struct scoring {
    struct criteria criteria;
    bool json;
    format_write_fn *write_map; /* if set, it gets the errors, and no score is printed */
    void (*complain)(const char *subject, const char *text); /* of a pair that has no such map */
    struct reader *a, *b;
    struct reader *mask; /* may be NULL. It goes in step, unless it has only one image */
    struct output *output;
};

/* Whether the inputs are the same. The readers are open, and their reports tell of any failure. */
bool score_streams(const struct scoring *scoring);

#endif
