/* Picks the cards of a header that can be copied. */
#include "formats/fits/like.h"

#include "formats/fits/keys.h"

#include <ctype.h>
#include <stdlib.h>

/* What describes the stored bytes. */
static const char stale[] =
    "SIMPLE XTENSION BITPIX NAXIS NAXIS# EXTEND PCOUNT GCOUNT GROUPS BLOCKED INHERIT NEXTEND "
    "ROWORDER END BSCALE BZERO BLANK DATAMIN DATAMAX CHECKSUM DATASUM ZHECKSUM ZDATASUM ZIMAGE "
    "ZCMPTYPE ZBITPIX ZNAXIS ZNAXIS# ZTILE# ZNAME# ZVAL# ZMASKCMP ZQUANTIZ ZDITHER0 ZSCALE ZZERO "
    "ZBLANK ZSIMPLE ZEXTEND ZBLOCKED ZTENSION ZPCOUNT ZGCOUNT " TABLE_KEYS;

/* What points at tables in other HDUs. Readers fail on these if the tables are gone. */
static const char lookups[] = "CPDIS# CPERR# DP# D2IMDIS# D2IMERR# D2IM# D2IMEXT AXISCORR ";

struct candidate {
    char key[CARD_SIZE + 1]; /* in upper case; empty for commentary and CONTINUE */
    bool is_long;            /* the key follows HIERARCH */
    size_t place;            /* the primary's cards count on from the extension's */
};

static void name_candidate(struct candidate *candidate, const struct buffer *cards, size_t place)
{
    struct card card;
    char name[KEY_SIZE + 1];
    cards_parse(cards, place, &card);
    card_name(name, cards_at(cards, place));
    *candidate = (struct candidate){.is_long = !strcmp(name, "HIERARCH"), .place = place};
    for (size_t i = 0; card.key[i] && card.kind != CARD_TEXT && strcmp(name, "CONTINUE") != 0; i++)
        candidate->key[i] = (char)toupper((uint8_t)card.key[i]);
}

static int by_key_then_place(const void *a, const void *b)
{
    const struct candidate *x = a, *y = b;
    const int order = x->is_long != y->is_long ? x->is_long - y->is_long : strcmp(x->key, y->key);
    return order ? order : (x->place > y->place) - (x->place < y->place);
}

/* Marks the later cards of each key, and the commentary of the primary, which starts at `own`. */
static bool *find_repeats(struct pool *pool, const struct buffer *cards, size_t own)
{
    const size_t count = cards_count(cards);
    struct candidate *sorted = pool_bytes(pool, count * sizeof *sorted);
    bool *repeats = pool_bytes(pool, count * sizeof *repeats);
    if (!sorted || !repeats)
        return NULL;
    for (size_t i = 0; i < count; i++)
        name_candidate(&sorted[i], cards, i);
    qsort(sorted, count, sizeof *sorted, by_key_then_place);
    for (const struct candidate *c = sorted, *first = c; c < sorted + count; c++) {
        if (c->is_long != first->is_long || strcmp(c->key, first->key) != 0)
            first = c;
        const bool inherited = c->place >= own;
        repeats[c->place] = !*c->key     ? inherited
                            : c->is_long ? inherited && first->place < own
                                         : c != first;
    }
    return repeats;
}

static bool is_wanted(const struct card *card, struct report *report)
{
    const char *name = card->key;
    if (key_listed(name, lookups)) {
        report_note(report, "left out %s and its like: those distortions lie in other HDUs", name);
        return false;
    }
    if (key_listed(name, "EXTNAME ") && !strcmp(card->value, "COMPRESSED_IMAGE"))
        return false;
    return !key_listed(name, stale);
}

static bool is_number(const char *value)
{
    double real;
    const bool is_complex = *value == '(' && !value[strspn(value, "()+-.,0123456789DEde ")];
    return is_complex || card_parse_real(value, &real);
}

/* A header may hold only printable ASCII, and only upper case in an exponent. */
static void repair(char *text, const struct card *card, struct report *report)
{
    const size_t length = strlen(card->value);
    if (card->kind == CARD_BARE && is_number(card->value))
        for (char *c = memchr(text, '=', CARD_SIZE); c && c < text + CARD_SIZE && *c != '/'; c++)
            *c = (char)toupper((uint8_t)*c);
    for (size_t i = 0; i < CARD_SIZE; i++)
        if (text[i] < ' ' || text[i] > '~')
            text[i] = '?';
    if (key_listed(card->key, "CTYPE#@ ") && length > 4 &&
        !strcmp(card->value + length - 4, "-TAB")) {
        report_note(report, "left %s empty: the table of its coordinates lies in another HDU",
                    card->key);
        card_format(text, card->key, "''");
    }
}

struct buffer *like_cards(struct pool *pool, const struct hdu *hdu)
{
    struct buffer *cards = buffer_new(pool);
    if (!cards || !buffer_append(cards, hdu->cards->data, hdu->cards->size))
        return NULL;
    if (hdu->number && cards_say(hdu->cards, "INHERIT", "T"))
        buffer_append(cards, hdu->primary->data, hdu->primary->size);
    const bool *repeats = find_repeats(pool, cards, cards_count(hdu->cards));
    size_t kept = 0;
    bool keeps = true;
    for (size_t i = 0; repeats && i < cards_count(cards); i++) {
        struct card card;
        cards_parse(cards, i, &card);
        if (!key_listed(card.key, "CONTINUE "))
            keeps = !repeats[i] && is_wanted(&card, pool->report);
        if (keeps)
            repair(memmove(cards_at(cards, kept++), cards_at(cards, i), CARD_SIZE), &card,
                   pool->report);
    }
    cards->size = kept * CARD_SIZE;
    return pool->report->failed ? NULL : cards;
}
