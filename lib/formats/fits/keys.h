/* Cards that a user adds to the headers that we write, checked against the standard. */
#ifndef FORMATS_FITS_KEYS_H
#define FORMATS_FITS_KEYS_H

#include "formats/fits/cards.h"

enum { FITS_KEYS_MAX = 2000 };

/* All zero is none. */
struct fits_keys {
    size_t count;
    bool has_version; /* EXTVER, whose card differs from one HDU to the next */
    uint64_t version;
    char cards[FITS_KEYS_MAX][CARD_SIZE];
};

/* From NAME=VALUE. */
bool fits_keys_add(struct fits_keys *keys, const char *text, struct report *report);

/* For what can be judged only once all are in, if they are to stand alone. */
bool fits_keys_check(const struct fits_keys *keys, struct report *report);

/*
 * Appends the cards to those of an HDU of `naxis` axes, and removes any that they replace. Fails if
 * they would spoil a coordinate system. EXTVER rises by `repeat`, the count of the HDUs before this
 * one that had the same header.
 */
bool fits_keys_apply(const struct fits_keys *keys, struct buffer *cards, size_t naxis,
                     uint64_t repeat);

#endif
