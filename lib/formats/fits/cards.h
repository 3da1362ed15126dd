/* A FITS header: cards of 80 bytes, in blocks of 2880. */
#ifndef FORMATS_FITS_CARDS_H
#define FORMATS_FITS_CARDS_H

#include "image/image.h"
#include "io/source.h"

enum { CARD_SIZE = 80, FITS_BLOCK = 2880, KEY_SIZE = 8 };

struct card {
    enum { CARD_TEXT, CARD_UNDEFINED, CARD_QUOTED, CARD_BARE } kind; /* CARD_TEXT has no = */
    char key[CARD_SIZE + 1], value[CARD_SIZE + 1], comment[CARD_SIZE + 1];
};

static inline size_t fits_padding(uint64_t size)
{
    return (size_t)((FITS_BLOCK - size % FITS_BLOCK) % FITS_BLOCK);
}

/*
 * Replaces the buffer's contents with the cards before END, and skips their padding. If the input
 * ends first, this fails without reporting it.
 */
bool cards_read(struct buffer *cards, struct source *source);

/* Whole cards from these bytes, to be read and not added to. */
static inline struct buffer cards_view(const void *bytes, size_t size, struct report *report)
{
    return (struct buffer){report, (uint8_t *)bytes, size - size % CARD_SIZE, 0};
}

static inline size_t cards_count(const struct buffer *cards)
{
    return cards->size / CARD_SIZE;
}

static inline char *cards_at(const struct buffer *cards, size_t index)
{
    return (char *)cards->data + index * CARD_SIZE;
}

void cards_parse(const struct buffer *cards, size_t index, struct card *card);

/* The first card that gives this key a value, or NULL. */
char *cards_find(const struct buffer *cards, const char *key, struct card *card);

/* Whether the key has this value, in any letter case. */
bool cards_say(const struct buffer *cards, const char *key, const char *value);

/*
 * These return whether the key is there with a good value. They leave `value` alone if it is not
 * there, and report an error if its value is bad.
 */
bool cards_real(const struct buffer *cards, const char *key, double *value);
bool cards_integer(const struct buffer *cards, const char *key, int64_t *value);
bool cards_size(const struct buffer *cards, const char *key, uint64_t *value);

/* The key's number, or `otherwise` if it has none. This reports nothing. */
double cards_number(const struct buffer *cards, const char *key, double otherwise);

/* For `found`, the result of one of those: reports an error if the key is missing. */
bool cards_require(const struct buffer *cards, const char *key, bool found);

/* A value's text as a number, with D or E before any exponent. */
bool card_parse_real(const char *text, double *value);
bool card_parse_integer(const char *text, int64_t *value);
bool card_is_integer(const char *text);

/*
 * Whether a key, in any letter case, is in a list of patterns that each end with a blank. In those,
 * # is a number, @ a letter or nothing, and * anything.
 */
bool key_listed(const char *key, const char *list);

/* The first card whose name is in such a list, or NULL. */
char *cards_match(const struct buffer *cards, const char *list);

/* The name in a card's first columns. */
void card_name(char name[KEY_SIZE + 1], const char *card);

/* What ROWORDER says, if anything. */
enum row_order cards_row_order(const struct buffer *cards);

/* NAXIS and 2 make NAXIS2. */
struct numbered_key {
    char text[32];
};
struct numbered_key numbered_key(const char *stem, uint64_t number);

#endif
