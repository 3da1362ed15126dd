/* Cards that a user adds to the headers that we write, checked against the standard. */
#ifndef FORMATS_FITS_KEYS_H
#define FORMATS_FITS_KEYS_H

#include "formats/fits/cards.h"

enum { FITS_KEYS_MAX = 2000 };

/* All zero is none. */
struct fits_keys {
    size_t count;
    bool has_name, has_version; /* EXTNAME and EXTVER; the writer makes the latter's card */
    uint64_t version;
    char cards[FITS_KEYS_MAX][CARD_SIZE + 1];
};

/* From NAME=VALUE. */
bool fits_keys_add(struct fits_keys *keys, const char *text, struct report *report);

/* For what can be judged only once all are in. */
bool fits_keys_check(const struct fits_keys *keys, struct report *report);

/* In the fixed format. A string comes with its quotes, and the value must fit. */
void card_format(char card[CARD_SIZE + 1], const char *key, const char *value);

#endif
