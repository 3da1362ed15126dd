#include "formats/fits/cards.h"

#include "reading/header.h"
#include "text/number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define FITS_HEADER_MAX (16 * MIB)

bool cards_read(struct buffer *cards, struct source *source)
{
    for (cards->size = 0; cards->size < FITS_HEADER_MAX;) {
        if (source_fill(source, CARD_SIZE) < CARD_SIZE)
            return false;
        const bool starts_block = cards->size && !fits_padding(cards->size);
        char *card = buffer_extend(cards, CARD_SIZE);
        if (!card)
            return false;
        for (size_t i = 0; i < CARD_SIZE; i++)
            card[i] = (char)(source->next[i] ? source->next[i] : ' ');
        source->next += CARD_SIZE;
        if (starts_block && !memcmp(card, "XTENSION=", 9))
            return FAIL(source->report, "bad header: it has no END card");
        if (!memcmp(card, "END     ", KEY_SIZE)) {
            source_skip(source, fits_padding(cards->size));
            cards->size -= CARD_SIZE;
            return !source->report->failed;
        }
    }
    return FAIL(source->report, "the header is over the limit of 16 MiB");
}

static void copy_trimmed(char *to, char *text)
{
    stpcpy(to, trim(text));
}

/* A doubled quote stands for one. Blanks at the end do not count. Returns what follows. */
static char *parse_quoted(char *to, char *text)
{
    char *end = to;
    for (; *text && (*text != '\'' || *++text == '\''); text++)
        *end++ = *text;
    while (end > to && end[-1] == ' ')
        end--;
    *end = '\0';
    return text;
}

static void parse_value(struct card *card, char *text)
{
    text += strspn(text, " ");
    const bool quoted = *text == '\'';
    if (quoted)
        text = parse_quoted(card->value, text + 1);
    char *slash = strchr(text, '/');
    if (slash) {
        *slash = '\0';
        copy_trimmed(card->comment, slash + 1);
    }
    if (!quoted)
        copy_trimmed(card->value, text);
    card->kind = quoted ? CARD_QUOTED : *card->value ? CARD_BARE : CARD_UNDEFINED;
}

void cards_parse(const struct buffer *cards, size_t index, struct card *card)
{
    char text[CARD_SIZE + 1] = "", name[KEY_SIZE + 1] = "";
    memcpy(text, cards->data + index * CARD_SIZE, CARD_SIZE);
    memcpy(name, text, KEY_SIZE);
    copy_trimmed(card->key, name);
    *card->value = *card->comment = '\0';
    char *equals = strchr(text, '=');
    const bool hierarch = !strcmp(card->key, "HIERARCH");
    const bool commentary =
        !*card->key || !strncmp(text, "COMMENT ", KEY_SIZE) || !strncmp(text, "HISTORY ", KEY_SIZE);
    if (equals && !commentary && (hierarch || equals - text <= KEY_SIZE)) {
        *equals = '\0';
        copy_trimmed(card->key, hierarch && equals - text > KEY_SIZE ? text + KEY_SIZE : text);
        parse_value(card, equals + 1);
    } else if (!strcmp(card->key, "CONTINUE") && strchr(text, '\'')) {
        parse_value(card, text + KEY_SIZE);
    } else {
        card->kind = CARD_TEXT;
        copy_trimmed(card->value, text + KEY_SIZE);
    }
}

char *cards_find(const struct buffer *cards, const char *key, struct card *card)
{
    const size_t length = strlen(key);
    for (size_t i = 0; i < cards_count(cards); i++) {
        char *text = cards_at(cards, i);
        if ((text[length] != ' ' && text[length] != '=') ||
            toupper((uint8_t)*text) != toupper((uint8_t)*key) ||
            strncasecmp(text, key, length) != 0)
            continue;
        cards_parse(cards, i, card);
        if (card->kind >= CARD_QUOTED && !card->key[length])
            return text;
    }
    return NULL;
}

bool cards_say(const struct buffer *cards, const char *key, const char *value)
{
    struct card card;
    return cards_find(cards, key, &card) && !strcasecmp(trim(card.value), value);
}

bool card_parse_real(const char *text, double *value)
{
    char number[CARD_SIZE + 1] = "";
    for (size_t i = 0; i < CARD_SIZE && text[i]; i++)
        number[i] = (char)(text[i] == 'D' || text[i] == 'd' ? 'E' : text[i]);
    return parse_double(trim(number), value);
}

bool card_is_integer(const char *text)
{
    text += *text == '+' || *text == '-';
    return *text && !text[strspn(text, "0123456789")];
}

static bool refuse(const struct buffer *cards, const struct card *card, const char *expected)
{
    return FAIL(cards->report, "bad %s \"%.40s\": it must be %s", card->key, card->value, expected);
}

bool cards_real(const struct buffer *cards, const char *key, double *value)
{
    struct card card;
    return cards_find(cards, key, &card) &&
           (card_parse_real(card.value, value) || refuse(cards, &card, "a finite number"));
}

double cards_number(const struct buffer *cards, const char *key, double otherwise)
{
    struct card card;
    double value;
    return cards_find(cards, key, &card) && card_parse_real(card.value, &value) ? value : otherwise;
}

bool card_parse_integer(const char *text, int64_t *value)
{
    double real;
    errno = 0;
    if (card_is_integer(text))
        *value = strtoll(text, NULL, 10);
    else if (card_parse_real(text, &real) && fabs(real) < 0x1p53 && real == (double)(int64_t)real)
        *value = (int64_t)real;
    else
        return false;
    return errno == 0;
}

bool cards_integer(const struct buffer *cards, const char *key, int64_t *value)
{
    struct card card;
    return cards_find(cards, key, &card) &&
           (card_parse_integer(card.value, value) || refuse(cards, &card, "a 64-bit integer"));
}

bool cards_size(const struct buffer *cards, const char *key, uint64_t *value)
{
    struct card card;
    int64_t integer;
    if (!cards_find(cards, key, &card))
        return false;
    if (!card_parse_integer(card.value, &integer) || (uint64_t)integer >= SIZE_HUGE)
        return refuse(cards, &card, "a whole number from 0 to the limit of 2^62");
    *value = (uint64_t)integer;
    return true;
}

bool cards_require(const struct buffer *cards, const char *key, bool found)
{
    return found || FAIL(cards->report, "bad header: %s is missing", key);
}

static bool matches(const char *key, const char *pattern)
{
    for (; *pattern != ' ' && *pattern != '*'; pattern++) {
        const size_t length = *pattern == '#'   ? strspn(key, "0123456789")
                              : *pattern == '@' ? isalpha((uint8_t)*key) != 0
                                                : toupper((uint8_t)*key) == *pattern;
        if (!length && *pattern != '@')
            return false;
        key += length;
    }
    return !*key || *pattern == '*';
}

bool key_listed(const char *key, const char *list)
{
    while (*list && !matches(key, list))
        list = strchr(list, ' ') + 1;
    return *list != '\0';
}

char *cards_match(const struct buffer *cards, const char *list)
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (key_listed(name, list))
            return cards_at(cards, i);
    }
    return NULL;
}

void card_name(char name[KEY_SIZE + 1], const char *card)
{
    memset(name, 0, KEY_SIZE + 1);
    for (size_t length = 0; length < KEY_SIZE && card[length] != ' ' && card[length] != '=';
         length++)
        name[length] = (char)toupper((uint8_t)card[length]);
}

enum row_order cards_row_order(const struct buffer *cards)
{
    if (cards_say(cards, "ROWORDER", "TOP-DOWN"))
        return ROWS_TOP_DOWN;
    return cards_say(cards, "ROWORDER", "BOTTOM-UP") ? ROWS_BOTTOM_UP : ROWS_UNSET;
}

struct numbered_key numbered_key(const char *stem, uint64_t number)
{
    struct numbered_key key;
    format_uint(stpcpy(key.text, stem), number);
    return key;
}
