#include "formats/fits/wcs.h"

#include <stdio.h>
#include <stdlib.h>

enum { WCS_AXES_MAX = 99, SYSTEMS = 27 };

/* What each axis needs, and the standard's defaults. */
static const struct {
    const char *stem, *value;
} needed[] = {{"CRPIX", "0.0"}, {"CRVAL", "0.0"}, {"CTYPE", "''"}};

static bool wcs_names_axis(const char *name)
{
    return key_listed(name, "CRPIX#@ CRVAL#@ CTYPE#@ CDELT#@ CROTA#@ CRDER#@ CSYER#@ CUNIT#@ "
                            "CNAME#@ CD#_#@ PC#_#@ PV#_#@ PS#_#@ ");
}

bool wcs_has_key(const char *name)
{
    return wcs_names_axis(name) || key_listed(name, "WCSAXES@ ");
}

/* The higher of a matrix element's two; 0 if either is. */
static size_t axis_of(const char *name)
{
    char *rest;
    const size_t axis = strtoul(name + strcspn(name, "0123456789"), &rest, 10);
    const size_t other = key_listed(name, "CD#_#@ PC#_#@ ") ? strtoul(rest + 1, NULL, 10) : axis;
    return !axis || !other ? 0 : axis > other ? axis : other;
}

/* 0 is the primary system, and 1 to 26 are A to Z. */
static size_t system_of(const char *name)
{
    const char last = name[strlen(name) - 1];
    return is_digit(last) || !strcmp(name, "WCSAXES") ? 0 : (size_t)(last - 'A') + 1;
}

/* An axis of 0 is left out. */
static struct numbered_key wcs_key(const char *stem, size_t axis, size_t system)
{
    struct numbered_key key;
    snprintf(key.text, sizeof key.text, "%s%.0zu%c", stem, axis,
             system ? 'A' + (int)system - 1 : 0);
    return key;
}

bool wcs_check(const struct buffer *cards, size_t naxis)
{
    uint64_t axes = 0;
    const uint64_t limit = cards_size(cards, "WCSAXES", &axes) ? axes : naxis;
    struct card card;
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (!wcs_names_axis(name))
            continue;
        const size_t axis = axis_of(name);
        if (!axis || axis > limit)
            return FAIL(cards->report,
                        "-key=%s names an axis that is not there; WCSAXES declares more", name);
        if (key_listed(name, "CRPIX# CRVAL# CDELT# CROTA# CRDER# CSYER# ") && axis > axes)
            axes = axis;
    }
    for (uint64_t i = 0; i < axes * COUNT_OF(needed); i++) {
        const struct numbered_key key =
            numbered_key(needed[i % COUNT_OF(needed)].stem, i / COUNT_OF(needed) + 1);
        if (!cards_find(cards, key.text, &card))
            return FAIL(cards->report,
                        "-key: %s is missing; each axis needs CRPIX, CRVAL and CTYPE", key.text);
    }
    return !cards_match(cards, "PC#_# ") || !cards_match(cards, "CD#_# CROTA2 ") ||
           FAIL(cards->report, "-key: a PC matrix excludes a CD matrix and CROTA2");
}

static void count_axes(const struct buffer *cards, size_t axes[SYSTEMS])
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        const size_t axis = wcs_names_axis(name) ? axis_of(name) : 0;
        if (axis && axis <= WCS_AXES_MAX && axis > axes[system_of(name)])
            axes[system_of(name)] = axis;
    }
}

static bool add_default(struct buffer *cards, const char *key, const char *value)
{
    char pattern[2 * KEY_SIZE];
    snprintf(pattern, sizeof pattern, "%.8s ", key);
    return cards_match(cards, pattern) || cards_add(cards, key, value);
}

/* Spells out the defaults, since checkers want them once a header counts its axes. */
static void complete(struct buffer *cards, size_t axes)
{
    for (size_t axis = 1; axis <= axes; axis++)
        for (size_t i = 0; i < COUNT_OF(needed); i++)
            add_default(cards, numbered_key(needed[i].stem, axis).text, needed[i].value);
}

bool wcs_adapt(struct buffer *cards, size_t naxis, const uint64_t *offsets)
{
    size_t axes[SYSTEMS] = {0};
    count_axes(cards, axes);
    for (size_t system = 0; system < SYSTEMS; system++) {
        const size_t before = cards->size;
        for (size_t i = 0; i < axes[system]; i++)
            cards_shift(cards, wcs_key("CRPIX", i + 1, system).text, -(double)offsets[i], "0.0");
        if (axes[system] > naxis)
            add_default(cards, wcs_key("WCSAXES", 0, system).text,
                        numbered_key("", axes[system]).text);
        if (!system && cards->size > before)
            complete(cards, axes[0]);
    }
    return !cards->report->failed;
}

static void move_before(char *place, const char *card)
{
    char kept[CARD_SIZE];
    memcpy(kept, card, CARD_SIZE);
    memmove(place + CARD_SIZE, place, (size_t)(card - place));
    memcpy(place, kept, CARD_SIZE);
}

/* The primary system's must come before the cards of the others too. */
void wcs_order(struct buffer *cards)
{
    bool begun[SYSTEMS] = {false};
    size_t first = 0;
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (wcs_names_axis(name)) {
            first = begun[0] ? first : i;
            begun[0] = begun[system_of(name)] = true;
        } else if (wcs_has_key(name) && begun[system_of(name)]) {
            move_before(cards_at(cards, first++), cards_at(cards, i));
        }
    }
}
