#include "formats/fits/keys.h"

#include "text/number.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum { VALUE_MAX = CARD_SIZE - KEY_SIZE - 2 };

/* In these lists, # is a number, @ a letter or nothing, and * anything. */
static const char reserved[] =
    "SIMPLE XTENSION BITPIX NAXIS* EXTEND PCOUNT GCOUNT GROUPS END BSCALE BZERO BLANK ROWORDER "
    "CHECKSUM DATASUM CONTINUE HIERARCH EPOCH BLOCKED ZIMAGE TFIELDS THEAP TTYPE#* TFORM#* TBCOL#* "
    "TSCAL#* TZERO#* TNULL#* TUNIT#* TDISP#* TDIM#* TCTYP#* TCUNI#* TCRPX#* TCRVL#* TCDLT#* "
    "TCROT#* "
    "PTYPE#* PSCAL#* PZERO#* ";
static const char strings[] = "OBJECT TELESCOP INSTRUME OBSERVER ORIGIN AUTHOR REFERENC CREATOR "
                              "BUNIT EXTNAME DATE* RADESYS@ RADECSYS SPECSYS@ SSYSOBS@ SSYSSRC@ "
                              "CTYPE#* CUNIT#* CNAME#* PS#* ";
static const char reals[] = "EQUINOX@ DATAMIN DATAMAX MJD-OBS MJD-AVG LONPOLE@ LATPOLE@ RESTFRQ@ "
                            "RESTFREQ RESTWAV@ OBSGEO-@ VELOSYS@ ZSOURCE@ VELANGL@ CRPIX#* CRVAL#* "
                            "CDELT#* CROTA#* CRDER#* CSYER#* CD#_* PC#_* PV#* ";
static const char integers[] = "EXTVER EXTLEVEL WCSAXES@ ";
static const char along_axes[] = "CRPIX#* CRVAL#* CTYPE#* CDELT#* CROTA#* CRDER#* CSYER#* CUNIT#* "
                                 "CNAME#* CD#_* PC#_* PV#* PS#* ";

static const char celestial_frames[] = "ICRS FK5 FK4 FK4-NO-E GAPPT ";
static const char spectral_frames[] =
    "TOPOCENT GEOCENTR BARYCENT HELIOCEN LSRK LSRD GALACTOC LOCALGRP CMBDIPOL SOURCE ";

static bool matches(const char *key, const char *pattern)
{
    for (; *pattern != ' ' && *pattern != '*'; pattern++) {
        const size_t length = *pattern == '#'   ? strspn(key, "0123456789")
                              : *pattern == '@' ? isupper((uint8_t)*key) != 0
                                                : *key == *pattern;
        if (!length && *pattern != '@')
            return false;
        key += length;
    }
    return !*key || *pattern == '*';
}

static bool listed(const char *key, const char *list)
{
    while (*list && !matches(key, list))
        list = strchr(list, ' ') + 1;
    return *list != '\0';
}

static void key_of(char key[KEY_SIZE + 1], const char *card)
{
    snprintf(key, KEY_SIZE + 1, "%.*s", (int)strcspn(card, " ="), card);
}

static const char *find(const struct fits_keys *keys, const char *patterns)
{
    for (size_t i = 0; i < keys->count; i++) {
        char key[KEY_SIZE + 1];
        key_of(key, keys->cards[i]);
        if (listed(key, patterns))
            return keys->cards[i];
    }
    return NULL;
}

void card_format(char card[CARD_SIZE + 1], const char *key, const char *value)
{
    snprintf(card, CARD_SIZE + 1, *value == '\'' ? "%-8.8s= %.70s" : "%-8.8s= %20.70s", key, value);
}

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

static bool format_string(char *to, const char *key, const char *value, struct report *report)
{
    size_t length = strlen(value), quotes = 0;
    if (length >= 2 && *value == '\'' && value[length - 1] == '\'')
        value++, length -= 2;
    char *end = stpcpy(to, "'");
    for (size_t i = 0; i < length; i++) {
        quotes += value[i] == '\'';
        if (length + quotes + 2 > VALUE_MAX)
            return FAIL(report, "a string of at most 68 characters, with a quote counting as two");
        end = stpcpy(end, value[i] == '\'' ? "''" : (char[]){value[i], '\0'});
    }
    if (listed(key, "DATE* ") && !is_date(to + 1))
        return FAIL(report, "a date, as YYYY-MM-DD or YYYY-MM-DDThh:mm:ss");
    while (length && end - to <= KEY_SIZE)
        *end++ = ' ';
    stpcpy(end, "'");
    return true;
}

static bool format_value(char *to, const char *key, const char *value, struct report *report)
{
    double real = 0;
    uint64_t count;
    const bool number =
        strlen(value) <= VALUE_MAX && !strchr(value, ' ') && card_parse_real(value, &real);
    if (listed(key, integers) && !(parse_uint(value, &count) && count <= INT32_MAX))
        return FAIL(report, "a whole number for this key");
    if (listed(key, reals) && !number)
        return FAIL(report, "a number for this key");
    if ((listed(key, "CDELT#* ") && real == 0) || (listed(key, "CRDER#* CSYER#* ") && real < 0))
        return FAIL(report, "a number that the standard allows for this key");
    const char *frames = listed(key, "RADESYS@ RADECSYS ")            ? celestial_frames
                         : listed(key, "SPECSYS@ SSYSOBS@ SSYSSRC@ ") ? spectral_frames
                                                                      : NULL;
    if (frames && !listed(value, frames))
        return FAIL(report, "one of %sfor this key", frames);
    if (listed(key, strings) || !(number || !strcmp(value, "T") || !strcmp(value, "F")))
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
    return !listed(key, reserved) ||
           FAIL(report, "another key: this one is reserved for the file's structure, or obsolete");
}

bool fits_keys_add(struct fits_keys *keys, const char *text, struct report *report)
{
    char key[KEY_SIZE + 2], pattern[KEY_SIZE + 3], value[VALUE_MAX + 1];
    if (!parse_name(key, text, report))
        return false;
    if (keys->count == FITS_KEYS_MAX)
        return FAIL(report, "one of at most %d", FITS_KEYS_MAX);
    text += strlen(key) + 1;
    char *card = keys->cards[keys->count];
    if (listed(key, "COMMENT HISTORY ")) {
        keys->count++;
        return snprintf(card, CARD_SIZE + 1, "%-8.8s%s", key, text) <= CARD_SIZE ||
               FAIL(report, "a line of at most 72 characters; repeat the option for more");
    }
    stpcpy(stpcpy(pattern, key), " ");
    const bool is_version = !strcmp(key, "EXTVER");
    if (find(keys, pattern) || (is_version && keys->has_version))
        return FAIL(report, "given only once: a header may not repeat a key");
    if (!format_value(value, key, text, report))
        return false;
    keys->has_name |= !strcmp(key, "EXTNAME");
    if (is_version)
        return keys->has_version = parse_uint(value, &keys->version);
    card_format(card, key, value);
    keys->count++;
    /* It must come before the other coordinate keys. */
    if (listed(key, "WCSAXES@ ")) {
        memmove(keys->cards[1], keys->cards[0], (keys->count - 1) * sizeof keys->cards[0]);
        card_format(keys->cards[0], key, value);
    }
    return true;
}

/* Without WCSAXES there are two axes, since not every image of a stream need have a third. */
bool fits_keys_check(const struct fits_keys *keys, struct report *report)
{
    const char *declared = find(keys, "WCSAXES ");
    const uint64_t limit = declared ? strtoul(declared + KEY_SIZE + 1, NULL, 10) : 2;
    uint64_t axes = declared ? limit : 0;
    for (size_t i = 0; i < keys->count; i++) {
        char key[KEY_SIZE + 1], *rest = NULL;
        key_of(key, keys->cards[i]);
        if (!listed(key, along_axes))
            continue;
        const uint64_t axis = strtoul(key + strcspn(key, "0123456789"), &rest, 10);
        const uint64_t other = listed(key, "CD#_* PC#_* ") ? strtoul(rest + 1, NULL, 10) : axis;
        if (!axis || !other || axis > limit || other > limit)
            return FAIL(report, "-key=%s names an axis that is not there; WCSAXES declares more",
                        key);
        if (listed(key, "CRPIX# CRVAL# CDELT# CROTA# CRDER# CSYER# ") && axis > axes)
            axes = axis;
    }
    for (uint64_t i = 0; i < 3 * axes; i++) {
        static const char *const stems[] = {"CRPIX", "CRVAL", "CTYPE"};
        char pattern[NUMBER_TEXT_MAX];
        stpcpy(format_uint(stpcpy(pattern, stems[i % 3]), i / 3 + 1), " ");
        if (!find(keys, pattern))
            return FAIL(report, "-key: %sis missing; each axis needs CRPIX, CRVAL and CTYPE",
                        pattern);
    }
    return !find(keys, "PC#_# ") || !find(keys, "CD#_# CROTA2 ") ||
           FAIL(report, "-key: a PC matrix excludes a CD matrix and CROTA2");
}
