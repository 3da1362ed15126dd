/* The images or channels that the user picked, as in 2,5:7 or 1::2. They count from 1. */
#ifndef READING_SELECTION_H
#define READING_SELECTION_H

#include "image/description.h"

enum { SELECTION_RANGES_MAX = 256 };
#define SELECTION_ENDLESS UINT64_MAX

struct number_range {
    uint64_t first, last, step; /* the last is one of them, or SELECTION_ENDLESS */
};

/* With no range, it takes every number. */
struct selection {
    size_t count;
    struct number_range ranges[SELECTION_RANGES_MAX];
};

extern const struct selection selection_of_all;

/* Items with commas between them, each N or FIRST:LAST:STEP, of which any part may be left out. */
bool selection_parse(struct selection *selection, const char *text, uint64_t most);

/* The number, if just one was picked; else 0. */
uint64_t selection_only(const struct selection *selection);

/* The one at `index`, from 0, in the order given. 0 past the last. */
uint64_t selection_at(const struct selection *selection, uint64_t index);

/* The rest are for a selection that is in rising order. */

bool selection_rises(const struct selection *selection);
bool selection_has(const struct selection *selection, uint64_t number);

/* The highest that is taken, which may be SELECTION_ENDLESS. */
uint64_t selection_last(const struct selection *selection);

/* The first that was asked for by name but is above `count`; 0 if there is none. */
uint64_t selection_missing(const struct selection *selection, uint64_t count);

/*
 * Narrows the cube of image `number`, which is picked, to those of its planes that are picked. The
 * caller keeps `memo` from plane to plane. If they do not lie evenly along the axes they become one
 * list, and a note tells of any coordinates or shape that this loses.
 */
void selection_narrow_cube(const struct selection *selection, uint64_t number,
                           struct description *description, struct cube *memo,
                           struct report *report);

#endif
