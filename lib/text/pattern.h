/* Names with a number in them, from a pattern such as frame%03d.tif. */
#ifndef TEXT_PATTERN_H
#define TEXT_PATTERN_H

#include "io/pool.h"

/* Whether it has one %d or %0Nd, where N is one or two digits, and else only %%. */
bool pattern_is_sound(const char *pattern);

/* For a sound pattern. NULL on failure. */
const char *pattern_fill(const char *pattern, uint64_t number, struct pool *pool);

#endif
