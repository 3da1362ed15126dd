/* Makes, changes and removes the cards of a header. Errors go to the report of their buffer. */
#ifndef FORMATS_FITS_EDIT_H
#define FORMATS_FITS_EDIT_H

#include "formats/fits/cards.h"

enum { VALUE_MAX = CARD_SIZE - KEY_SIZE - 2 };

/* In the fixed format, and filled out. A string comes with its quotes, and the value must fit. */
void card_format(char *card, const char *key, const char *value);

/* Puts the text in quotes, and cuts it short if it does not fit in a card. */
void card_quote(char value[VALUE_MAX + 1], const char *text);

/* These keep the card's comment. A whole number keeps the type of the value that it replaces. */
void card_set_value(char *card, const char *key, const char *value);
void card_set_real(char *card, const char *key, double value, struct report *report);

/* Changes the key, and nothing else. */
void card_rename(char *card, const char *key);

bool cards_add(struct buffer *cards, const char *key, const char *value);
bool cards_add_count(struct buffer *cards, const char *key, uint64_t value);

/* Adds the card, unless there is one of this name. */
void cards_default(struct buffer *cards, const char *key, const char *value);

/* These change the key's card, or add one. */
void cards_set_real(struct buffer *cards, const char *key, double value);
void cards_set_string(struct buffer *cards, const char *key, const char *text);

/* Adds `by` to a key's number. A missing key starts as `otherwise`, if that is given. */
void cards_shift(struct buffer *cards, const char *key, double by, const char *otherwise);

typedef bool card_test_fn(const struct card *card, const void *context);

/* The key of the first card that was removed; empty if none was. */
struct removed {
    char key[CARD_SIZE + 1];
};

/* A CONTINUE card shares the fate of the one before it. */
struct removed cards_remove_if(struct buffer *cards, card_test_fn *test, const void *context);

/* Those whose keys are in a list, as for key_listed. */
struct removed cards_remove(struct buffer *cards, const char *list);

#endif
