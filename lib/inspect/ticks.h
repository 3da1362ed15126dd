/* Chooses the round values that label a colour bar. */
#ifndef INSPECT_TICKS_H
#define INSPECT_TICKS_H

#include "mapping/map.h"
#include "text/number.h"

enum { TICKS_MAX = 24 };

struct ticks {
    size_t count;
    struct tick {
        double place; /* the level that the value gets, from 0 to 1 */
        char label[NUMBER_TEXT_MAX];
    } at[TICKS_MAX];
};

/* For a prepared mapping. No two are nearer than `gap`, which is at most a fifth. */
void ticks_choose(struct ticks *ticks, const struct mapping *mapping, double gap);

/* Writes an end of a range. One that was found gets the digits that tell 100 to 1000 steps apart.
 */
void ticks_label_end(char text[NUMBER_TEXT_MAX], double value, const struct range *range);

#endif
