#include "formats/fits/edit.h"

#include "text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

void card_format(char *card, const char *key, const char *value)
{
    char text[CARD_SIZE + 1];
    snprintf(text, sizeof text, *value == '\'' ? "%-8.8s= %.70s" : "%-8.8s= %20.70s", key, value);
    memcpy(memset(card, ' ', CARD_SIZE), text, strnlen(text, CARD_SIZE));
}

void card_quote(char value[VALUE_MAX + 1], const char *text)
{
    size_t length = 0;
    value[length++] = '\'';
    for (; *text && length + (*text == '\'') < VALUE_MAX - 1; text++) {
        value[length++] = (char)(*text >= ' ' && *text <= '~' ? *text : '?');
        if (*text == '\'')
            value[length++] = '\'';
    }
    while (length > 1 && length <= KEY_SIZE)
        value[length++] = ' ';
    stpcpy(value + length, "'");
}

static struct card parse_one(const char *text)
{
    struct card card;
    const struct buffer cards = cards_view(text, CARD_SIZE, NULL);
    cards_parse(&cards, 0, &card);
    return card;
}

void card_set_value(char *card, const char *key, const char *value)
{
    const struct card old = parse_one(card);
    char field[2 * CARD_SIZE];
    snprintf(field, sizeof field, *value == '\'' ? "%-20.70s%s%s" : "%20.70s%s%s", value,
             *old.comment ? " / " : "", old.comment);
    card_format(card, key, field);
}

void card_set_real(char *card, const char *key, double value, struct report *report)
{
    char number[NUMBER_TEXT_MAX];
    if (!isfinite(value)) {
        report_error(report, "%s is beyond the range of numbers once the image is moved", key);
        return;
    }
    if (value == floor(value) && fabs(value) < 0x1p53)
        snprintf(number, sizeof number, card_is_integer(parse_one(card).value) ? "%.0f" : "%.1f",
                 value == 0 ? 0 : value);
    else
        format_double(number, value);
    for (char *c = number; *c; c++)
        *c = (char)toupper((uint8_t)*c);
    card_set_value(card, key, number);
}

void card_rename(char *card, const char *key)
{
    memcpy(memset(card, ' ', KEY_SIZE), key, strnlen(key, KEY_SIZE));
}

bool cards_add(struct buffer *cards, const char *key, const char *value)
{
    char *card = buffer_extend(cards, CARD_SIZE);
    if (card)
        card_format(card, key, value);
    return card != NULL;
}

bool cards_add_count(struct buffer *cards, const char *key, uint64_t value)
{
    char number[NUMBER_TEXT_MAX];
    format_uint(number, value);
    return cards_add(cards, key, number);
}

void cards_default(struct buffer *cards, const char *key, const char *value)
{
    char name[KEY_SIZE + 1];
    for (size_t i = 0; i < cards_count(cards); i++) {
        card_name(name, cards_at(cards, i));
        if (!strcmp(name, key))
            return;
    }
    cards_add(cards, key, value);
}

/* The key's card, which is added with this value if it is missing. NULL on failure. */
static char *find_or_add(struct buffer *cards, const char *key, const char *value)
{
    struct card card;
    char *text = cards_find(cards, key, &card);
    return text || !cards_add(cards, key, value) ? text : cards_at(cards, cards_count(cards) - 1);
}

void cards_set_real(struct buffer *cards, const char *key, double value)
{
    char *card = find_or_add(cards, key, "0.0");
    if (card)
        card_set_real(card, key, value, cards->report);
}

void cards_set_string(struct buffer *cards, const char *key, const char *text)
{
    char value[VALUE_MAX + 1];
    card_quote(value, text);
    char *card = find_or_add(cards, key, value);
    if (card)
        card_set_value(card, key, value);
}

void cards_shift(struct buffer *cards, const char *key, double by, const char *otherwise)
{
    double value;
    if (by == 0 || (otherwise && !find_or_add(cards, key, otherwise)))
        return;
    if (cards_real(cards, key, &value))
        cards_set_real(cards, key, value + by);
}

struct removed cards_remove_if(struct buffer *cards, card_test_fn *test, const void *context)
{
    struct removed first = {""};
    size_t kept = 0;
    bool keeps = true;
    for (size_t i = 0; i < cards_count(cards); i++) {
        struct card card;
        cards_parse(cards, i, &card);
        if (!key_listed(card.key, "CONTINUE "))
            keeps = !test(&card, context);
        if (keeps)
            memmove(cards_at(cards, kept++), cards_at(cards, i), CARD_SIZE);
        else if (!*first.key)
            stpcpy(first.key, card.key);
    }
    cards->size = kept * CARD_SIZE;
    return first;
}

static bool is_listed(const struct card *card, const void *list)
{
    return key_listed(card->key, list);
}

struct removed cards_remove(struct buffer *cards, const char *list)
{
    return cards_remove_if(cards, is_listed, list);
}
