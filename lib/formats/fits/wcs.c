#include "formats/fits/wcs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

struct wcs_key wcs_key_of(const char *name)
{
    struct wcs_key key = {.stem = ""};
    const size_t length = strcspn(name, "0123456789");
    memcpy(key.stem, name, at_most(length, KEY_SIZE));
    char *rest;
    key.first = strtoul(name + length, &rest, 10);
    key.is_pair = *rest == '_';
    if (key.is_pair)
        key.second = strtoul(rest + 1, &rest, 10);
    if (*rest >= 'A' && *rest <= 'Z')
        key.system = (size_t)(*rest - 'A') + 1;
    return key;
}

struct numbered_key wcs_name(const char *stem, size_t first, size_t second, size_t system)
{
    struct numbered_key key;
    snprintf(key.text, sizeof key.text, "%.8s%.0u%s%.0u%c", stem, (unsigned)first,
             second ? "_" : "", (unsigned)second, system ? 'A' + (int)system - 1 : 0);
    return key;
}

size_t wcs_highest_axis(const char *name)
{
    const struct wcs_key key = wcs_key_of(name);
    const size_t other = key_listed(key.stem, "CD PC ") ? key.second : key.first;
    return !key.first || !other ? 0 : key.first > other ? key.first : other;
}

/* The standard's names: RA and DEC, xLON and xLAT, xyLN and xyLT, each before a projection. */
enum sky_axis wcs_sky_axis(const char *type)
{
    if (strlen(type) < KEY_SIZE || type[4] != '-')
        return NOT_OF_SKY;
    if (!strncmp(type, "RA--", 4) || !strncmp(type + 1, "LON", 3) || !strncmp(type + 2, "LN", 2))
        return SKY_LONGITUDE;
    if (!strncmp(type, "DEC-", 4) || !strncmp(type + 1, "LAT", 3) || !strncmp(type + 2, "LT", 2))
        return SKY_LATITUDE;
    return NOT_OF_SKY;
}

enum wcs_form wcs_form(const struct buffer *cards, size_t system)
{
    enum wcs_form form = WCS_BY_CROTA;
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        if (!key_listed(name, "PC#_#@ CD#_#@ ") || wcs_key_of(name).system != system)
            continue;
        if (*name == 'P')
            return WCS_BY_PC;
        form = WCS_BY_CD;
    }
    return form;
}

static double number_of(const struct buffer *cards, const char *stem, size_t i, size_t j,
                        size_t system, double otherwise)
{
    return cards_number(cards, wcs_name(stem, i, j, system).text, otherwise);
}

/* The angle is on the card of the latitude, which is the second axis unless CTYPE1 says not. */
static void rotation_matrix(const struct buffer *cards, size_t system, double matrix[2][2])
{
    struct card type;
    const bool latitude_first = cards_find(cards, wcs_name("CTYPE", 1, 0, system).text, &type) &&
                                wcs_sky_axis(type.value) == SKY_LATITUDE;
    const double degrees = latitude_first ? -number_of(cards, "CROTA", 1, 0, system, 0)
                                          : number_of(cards, "CROTA", 2, 0, system, 0);
    const double cosine = cos(degrees * DEGREE), sine = sin(degrees * DEGREE);
    const double across = number_of(cards, "CDELT", 1, 0, system, 1);
    const double up = number_of(cards, "CDELT", 2, 0, system, 1);
    matrix[0][0] = across * cosine;
    matrix[0][1] = -up * sine;
    matrix[1][0] = across * sine;
    matrix[1][1] = up * cosine;
}

void wcs_matrix(const struct buffer *cards, size_t system, double matrix[2][2])
{
    const enum wcs_form form = wcs_form(cards, system);
    if (form == WCS_BY_CROTA) {
        rotation_matrix(cards, system, matrix);
        return;
    }
    for (size_t i = 1; i <= 2; i++)
        for (size_t j = 1; j <= 2; j++)
            matrix[i - 1][j - 1] = form == WCS_BY_CD
                                       ? number_of(cards, "CD", i, j, system, 0)
                                       : number_of(cards, "PC", i, j, system, i == j) *
                                             number_of(cards, "CDELT", i, 0, system, 1);
}

struct pixel_map wcs_pixels(enum row_order order, uint64_t height)
{
    if (order == ROWS_TOP_DOWN)
        return map_shift(0.5, 0.5);
    return (struct pixel_map){{1, 0}, {0, -1}, {0.5, (double)height + 0.5}};
}
