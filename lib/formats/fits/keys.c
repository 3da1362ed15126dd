#include "formats/fits/keys.h"

#include "formats/fits/edit.h"
#include "formats/fits/standard.h"
#include "formats/fits/wcs.h"
#include "text/number.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

/* Lists for key_listed. */
static const char reserved[] =
    "SIMPLE XTENSION BITPIX NAXIS NAXIS# EXTEND PCOUNT GCOUNT GROUPS END BSCALE BZERO BLANK "
    "ROWORDER CHECKSUM DATASUM CONTINUE HIERARCH EPOCH BLOCKED ZIMAGE " TABLE_KEYS;

static const char celestial_frames[] = "ICRS FK5 FK4 FK4-NO-E GAPPT ";
static const char spectral_frames[] =
    "TOPOCENT GEOCENTR BARYCENT HELIOCEN LSRK LSRD GALACTOC LOCALGRP CMBDIPOL SOURCE ";

/* YYYY-MM-DD, and perhaps Thh:mm:ss with a fraction. */
static bool is_date(const char *text)
{
    static const char form[] = "0000-00-00T00:00:00.0";
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const size_t length = strlen(text), last = sizeof form - 2;
    for (size_t i = 0; i < length; i++)
        if ((is_digit(text[i]) ? '0' : text[i]) != form[i < last ? i : last])
            return false;
    if (length != 10 && length != 19 && length < 21)
        return false;
    long part[6] = {0};
    for (size_t i = 0; i < (length == 10 ? 3 : 6); i++)
        part[i] = strtol(text + (i ? 2 + 3 * i : 0), NULL, 10);
    const bool leap = part[0] % 4 == 0 && (part[0] % 100 || part[0] % 400 == 0);
    return part[1] >= 1 && part[1] <= 12 && part[2] >= 1 &&
           part[2] <= days[part[1] - 1] + (leap && part[1] == 2) && part[3] < 24 && part[4] < 60 &&
           part[5] <= 60;
}

static bool check_string(const char *key, const char *text, struct report *report)
{
    const char *frames = key_listed(key, "RADESYS@ RADECSYS ")            ? celestial_frames
                         : key_listed(key, "SPECSYS@ SSYSOBS@ SSYSSRC@ ") ? spectral_frames
                                                                          : NULL;
    if (frames && (!key_listed(text, frames) || strpbrk(text, "abcdefghijklmnopqrstuvwxyz")))
        return FAIL(report, "one of %sfor this key", frames);
    return !key_listed(key, DATE_KEYS) || is_date(text) ||
           FAIL(report, "a date, as YYYY-MM-DD or YYYY-MM-DDThh:mm:ss");
}

static bool format_string(char *to, const char *key, const char *value, struct report *report)
{
    size_t length = strlen(value), quotes = 0;
    if (length >= 2 && *value == '\'' && value[length - 1] == '\'')
        value++, length -= 2;
    for (size_t i = 0; i < length; i++)
        quotes += value[i] == '\'';
    if (length + quotes + 2 > VALUE_MAX)
        return FAIL(report, "a string of at most 68 characters, with a quote counting as two");
    char text[VALUE_MAX];
    snprintf(text, sizeof text, "%.*s", (int)length, value);
    card_quote(to, text);
    /* Blanks at the end do not count. */
    while (length && text[length - 1] == ' ')
        text[--length] = '\0';
    return check_string(key, text, report);
}

static bool format_value(char *to, const char *key, const char *value, struct report *report)
{
    double real = 0;
    uint64_t count;
    const bool number =
        strlen(value) <= VALUE_MAX && !strchr(value, ' ') && card_parse_real(value, &real);
    if (key_listed(key, INTEGER_KEYS) && !(parse_uint(value, &count) && count <= INT32_MAX))
        return FAIL(report, "a whole number for this key");
    if (key_listed(key, REAL_KEYS) && !number)
        return FAIL(report, "a number for this key");
    if ((key_listed(key, "CDELT#@ ") && real == 0) ||
        (key_listed(key, "CRDER#@ CSYER#@ ") && real < 0))
        return FAIL(report, "a number that the standard allows for this key");
    if (key_listed(key, STRING_KEYS) || !(number || !strcmp(value, "T") || !strcmp(value, "F")))
        return format_string(to, key, value, report);
    for (; *value; value++)
        *to++ = (char)toupper((uint8_t)*value);
    *to = '\0';
    return true;
}

static bool parse_name(char key[KEY_SIZE + 2], const char *text, struct report *report)
{
    const size_t length = strcspn(text, "=");
    if (!length || length > KEY_SIZE || !text[length])
        return FAIL(report, "NAME=VALUE, with a name of 1 to 8 characters");
    for (size_t i = 0; text[i]; i++) {
        if (text[i] < ' ' || text[i] > '~')
            return FAIL(report, "in printable ASCII");
        if (i < length && !isalnum((uint8_t)text[i]) && text[i] != '-' && text[i] != '_')
            return FAIL(report, "named with letters, digits, - and _");
        if (i < length)
            key[i] = (char)toupper((uint8_t)text[i]);
    }
    key[length] = '\0';
    return !key_listed(key, reserved) ||
           FAIL(report, "another key: this one is reserved for the file's structure, or obsolete");
}

static struct buffer as_cards(const struct fits_keys *keys, struct report *report)
{
    return cards_view(keys->cards, keys->count * CARD_SIZE, report);
}

/* Commentary does not count. */
static bool has_key(const struct fits_keys *keys, const char *name)
{
    const struct buffer cards = as_cards(keys, NULL);
    struct card card;
    return cards_find(&cards, name, &card) || (keys->has_version && key_listed(name, "EXTVER "));
}

bool fits_keys_add(struct fits_keys *keys, const char *text, struct report *report)
{
    char key[KEY_SIZE + 2], value[VALUE_MAX + 1];
    if (!parse_name(key, text, report))
        return false;
    if (keys->count == FITS_KEYS_MAX)
        return FAIL(report, "one of at most %d", FITS_KEYS_MAX);
    text += strlen(key) + 1;
    if (key_listed(key, "COMMENT HISTORY ")) {
        if (strlen(text) > CARD_SIZE - KEY_SIZE)
            return FAIL(report, "a line of at most 72 characters; repeat the option for more");
        char line[CARD_SIZE + 1];
        snprintf(line, sizeof line, "%-8.8s%-72.72s", key, text);
        memcpy(keys->cards[keys->count++], line, CARD_SIZE);
        return true;
    }
    if (has_key(keys, key))
        return FAIL(report, "given only once: a header may not repeat a key");
    if (!format_value(value, key, text, report))
        return false;
    if (!strcmp(key, "EXTVER"))
        return keys->has_version = parse_uint(value, &keys->version);
    card_format(keys->cards[keys->count++], key, value);
    /* It must come before the other coordinate keys. */
    if (key_listed(key, "WCSAXES@ ")) {
        memmove(keys->cards[1], keys->cards[0], (keys->count - 1) * sizeof keys->cards[0]);
        card_format(keys->cards[0], key, value);
    }
    return true;
}

/* Fails where a user's keys do not make a system, in a header of `naxis` axes. */
static bool check_wcs(const struct buffer *cards, size_t naxis)
{
    static const char *const needed[] = {"CRPIX", "CRVAL", "CTYPE"};
    uint64_t axes = 0;
    const uint64_t limit = cards_size(cards, "WCSAXES", &axes) ? axes : naxis;
    struct card card;
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (!key_listed(name, WCS_AXIS_KEYS))
            continue;
        const size_t axis = wcs_highest_axis(name);
        if (!axis || axis > limit)
            return FAIL(cards->report,
                        "-key=%s names an axis that is not there; WCSAXES declares more", name);
        if (key_listed(name, "CRPIX# CRVAL# CDELT# CROTA# CRDER# CSYER# ") && axis > axes)
            axes = axis;
    }
    for (uint64_t i = 0; i < axes * COUNT_OF(needed); i++) {
        const struct numbered_key key =
            numbered_key(needed[i % COUNT_OF(needed)], i / COUNT_OF(needed) + 1);
        if (!cards_find(cards, key.text, &card))
            return FAIL(cards->report,
                        "-key: %s is missing; each axis needs CRPIX, CRVAL and CTYPE", key.text);
    }
    return !cards_match(cards, "PC#_# ") || !cards_match(cards, "CD#_# CROTA2 ") ||
           FAIL(cards->report, "-key: a PC matrix excludes a CD matrix and CROTA2");
}

/* Without WCSAXES there are two axes, since not every image of a stream need have a third. */
bool fits_keys_check(const struct fits_keys *keys, struct report *report)
{
    const struct buffer cards = as_cards(keys, report);
    return check_wcs(&cards, 2);
}

/* New values for the keys of a copied system cannot spoil it, whatever faults it has. */
static bool changes_wcs(const struct fits_keys *keys, const struct buffer *cards)
{
    for (size_t i = 0; i < keys->count; i++) {
        char name[KEY_SIZE + 1];
        struct card card;
        card_name(name, keys->cards[i]);
        if (key_listed(name, WCS_AXIS_KEYS "WCSAXES@ ") &&
            (key_listed(name, "WCSAXES ") || !cards_find(cards, name, &card)))
            return true;
    }
    return false;
}

static bool is_replaced(const struct card *card, const void *keys)
{
    return *card->key && strlen(card->key) <= KEY_SIZE && has_key(keys, card->key);
}

static void move_before(char *place, const char *card)
{
    char kept[CARD_SIZE];
    memcpy(kept, card, CARD_SIZE);
    memmove(place + CARD_SIZE, place, (size_t)(card - place));
    memcpy(place, kept, CARD_SIZE);
}

/* Each WCSAXES must come before the cards of its system, and the primary's before all. */
static void order_wcs(struct buffer *cards)
{
    bool begun[WCS_SYSTEMS] = {false};
    size_t first = 0;
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (key_listed(name, WCS_AXIS_KEYS)) {
            first = begun[0] ? first : i;
            begun[0] = begun[wcs_key_of(name).system] = true;
        } else if (key_listed(name, "WCSAXES@ ") &&
                   begun[name[KEY_SIZE - 1] ? name[KEY_SIZE - 1] - 'A' + 1 : 0]) {
            move_before(cards_at(cards, first++), cards_at(cards, i));
        }
    }
}

bool fits_keys_apply(const struct fits_keys *keys, struct buffer *cards, size_t naxis,
                     uint64_t repeat)
{
    const bool needs_check = changes_wcs(keys, cards);
    cards_remove_if(cards, is_replaced, keys);
    /* No two HDUs may have the same name and version. */
    const bool named = has_key(keys, "EXTNAME") || cards_match(cards, "EXTNAME ");
    if (keys->has_version)
        cards_add_count(cards, "EXTVER", keys->version);
    cards_shift(cards, "EXTVER", (double)repeat, named ? "1" : NULL);
    buffer_append(cards, keys->cards, keys->count * CARD_SIZE);
    order_wcs(cards);
    return !cards->report->failed && (!needs_check || check_wcs(cards, naxis));
}
