#include "formats/fits/repair.h"

#include "formats/fits/edit.h"
#include "formats/fits/standard.h"
#include "formats/fits/stored.h"
#include "formats/fits/wcs.h"

#include <ctype.h>
#include <stdio.h>

/* What points at tables in other HDUs. Readers fail on these if the tables are gone. */
static const char lookups[] = "CPDIS#@ CPERR#@ DP#@ D2IMDIS# D2IMERR# D2IM# D2IMEXT AXISCORR ";

static bool is_real(const char *value)
{
    double real;
    return card_parse_real(value, &real);
}

static bool is_complex(const char *value)
{
    char real[CARD_SIZE + 1], imaginary[CARD_SIZE + 1];
    int end = 0;
    return sscanf(value, "(%80[^,],%80[^)])%n", real, imaginary, &end) == 2 && end && !value[end] &&
           is_real(real) && is_real(imaginary);
}

static bool is_literal(const char *value)
{
    return is_real(value) || is_complex(value) || !strcmp(value, "T") || !strcmp(value, "F");
}

static void make_upper(char *text)
{
    for (; *text; text++)
        *text = (char)toupper((uint8_t)*text);
}

/* A header may hold only printable ASCII, and only upper case in an exponent. */
static void repair_bytes(struct buffer *cards, size_t index)
{
    char *text = cards_at(cards, index);
    for (size_t i = 0; i < CARD_SIZE; i++)
        if (text[i] < ' ' || text[i] > '~')
            text[i] = '?';
    struct card card;
    cards_parse(cards, index, &card);
    if (card.kind == CARD_BARE && (is_real(card.value) || is_complex(card.value)))
        for (char *c = memchr(text, '=', CARD_SIZE); c && c < text + CARD_SIZE && *c != '/'; c++)
            *c = (char)toupper((uint8_t)*c);
}

/* Whether the text from `at` is a string that is closed, with at most a comment after it. */
static bool is_whole_string(const char *card, size_t at)
{
    while (at < CARD_SIZE && card[at] == ' ')
        at++;
    if (at == CARD_SIZE || card[at] != '\'')
        return false;
    for (at++; at < CARD_SIZE; at++)
        if (card[at] == '\'' && (++at == CARD_SIZE || card[at] != '\''))
            break;
    if (at == CARD_SIZE && card[at - 1] != '\'')
        return false;
    size_t quotes = 0;
    for (size_t i = 0; i < at; i++)
        quotes += card[i] == '\'';
    while (at < CARD_SIZE && card[at] == ' ')
        at++;
    return quotes % 2 == 0 && (at == CARD_SIZE || card[at] == '/');
}

static bool has_sound_value(const char *text, const struct card *card)
{
    const char *equals = memchr(text, '=', CARD_SIZE);
    if (card->kind == CARD_QUOTED)
        return equals && is_whole_string(text, (size_t)(equals - text) + 1);
    return card->kind != CARD_BARE || is_literal(card->value);
}

/* Drafts of the standard spelt PC1_2 as PC001002 or PC01_02. */
static void modernise(char *key)
{
    if (!key_listed(key, "PC# CD# PC#_#@ CD#_#@ PV#_#@ "))
        return;
    const struct wcs_key parts = wcs_key_of(key);
    const size_t first = parts.is_pair ? parts.first : parts.first / 1000;
    const size_t second = parts.is_pair ? parts.second : parts.first % 1000;
    if (first && second && (parts.is_pair || strlen(key) == KEY_SIZE))
        stpcpy(key, wcs_name(parts.stem, first, second, parts.system).text);
}

/* Gives the card's value the type that its key must have. False if it cannot have that. */
static bool settle_type(struct card *card)
{
    const bool needs_integer = key_listed(card->key, INTEGER_KEYS);
    if (needs_integer || key_listed(card->key, REAL_KEYS SIP_KEYS "LTV# LTM#_# ")) {
        const bool has_value = card->kind >= CARD_QUOTED;
        card->kind = CARD_BARE;
        make_upper(card->value);
        return has_value && (needs_integer ? card_is_integer(card->value) : is_real(card->value));
    }
    const bool needs_string = key_listed(card->key, STRING_KEYS);
    if (needs_string && card->kind == CARD_TEXT)
        return false;
    if (needs_string || (card->kind == CARD_BARE && !is_literal(card->value)))
        card->kind = CARD_QUOTED;
    return true;
}

/* For a card with an ordinary key. False if it is beyond repair. */
static bool repair_form(char *text, struct card card)
{
    const bool was_sound = card.kind == CARD_TEXT ||
                           (!memcmp(text + KEY_SIZE, "= ", 2) && has_sound_value(text, &card));
    const struct card before = card;
    make_upper(card.key);
    modernise(card.key);
    if (!*card.key || card.key[strspn(card.key, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_")] ||
        !strcmp(card.key, "CONTINUE") || !settle_type(&card))
        return false;
    if (was_sound && card.kind == before.kind) {
        card_rename(text, card.key);
        return true;
    }
    char quoted[VALUE_MAX + 1];
    card_quote(quoted, card.value);
    if (strlen(card.value) > VALUE_MAX - 2)
        return false;
    card_set_value(text, card.key, card.kind == CARD_QUOTED ? quoted : card.value);
    return true;
}

static bool awaits_more(const struct buffer *cards, size_t index)
{
    struct card card;
    cards_parse(cards, index, &card);
    return card.kind == CARD_QUOTED && *card.value && card.value[strlen(card.value) - 1] == '&';
}

static bool repair_card(struct buffer *cards, size_t index)
{
    char *text = cards_at(cards, index);
    struct card card;
    cards_parse(cards, index, &card);
    if (card.kind == CARD_TEXT && !*card.key)
        return true;
    if (!memcmp(text, "CONTINUE  ", KEY_SIZE + 2))
        return index && awaits_more(cards, index - 1) && is_whole_string(text, KEY_SIZE);
    if (!memcmp(text, "HIERARCH ", KEY_SIZE + 1))
        return *card.key && has_sound_value(text, &card);
    return strlen(card.key) <= KEY_SIZE && repair_form(text, card);
}

static void make_comment(char *text, struct report *report)
{
    report_note(report, "made a COMMENT of a card that breaks the standard: %.30s", text);
    memmove(text + KEY_SIZE + 1, text, CARD_SIZE - KEY_SIZE - 1);
    memset(text, ' ', KEY_SIZE + 1);
    card_rename(text, "COMMENT");
}

static void forget_tables(struct buffer *cards)
{
    const struct removed removed = cards_remove(cards, lookups);
    if (*removed.key)
        report_note(cards->report, "left out %s and its like: those distortions lie in other HDUs",
                    removed.key);
    for (size_t i = 0; i < cards_count(cards); i++) {
        struct card card;
        cards_parse(cards, i, &card);
        const size_t length = strlen(card.value);
        if (!key_listed(card.key, "CTYPE#@ ") || length <= 4 ||
            strcmp(card.value + length - 4, "-TAB") != 0)
            continue;
        report_note(cards->report,
                    "left %s empty: the table of its coordinates lies in another HDU", card.key);
        card_format(cards_at(cards, i), card.key, "''");
    }
}

struct buffer *repaired_cards(const struct stored_header *header, bool strictly, struct pool *pool)
{
    struct buffer *cards = buffer_new(pool);
    if (!cards || !header_is_of(header, "fits") || header->size < CARD_SIZE)
        return cards;
    if (!buffer_append(cards, header->bytes, header->size - header->size % CARD_SIZE))
        return NULL;
    for (size_t i = 0; i < cards_count(cards); i++) {
        repair_bytes(cards, i);
        if (strictly && !repair_card(cards, i))
            make_comment(cards_at(cards, i), pool->report);
    }
    if (!cards_thin(cards, cards_count(cards), pool))
        return NULL;
    forget_tables(cards);
    return cards;
}
