#include "formats/fits/stored.h"

#include "formats/fits/edit.h"
#include "formats/fits/standard.h"

#include <ctype.h>
#include <stdlib.h>

/* What describes the stored bytes. */
static const char stale[] =
    "SIMPLE XTENSION BITPIX NAXIS NAXIS# EXTEND PCOUNT GCOUNT GROUPS BLOCKED INHERIT NEXTEND "
    "ROWORDER END BSCALE BZERO BLANK DATAMIN DATAMAX CHECKSUM DATASUM ZHECKSUM ZDATASUM ZIMAGE "
    "ZCMPTYPE ZBITPIX ZNAXIS ZNAXIS# ZTILE# ZNAME# ZVAL# ZMASKCMP ZQUANTIZ ZDITHER0 ZSCALE ZZERO "
    "ZBLANK ZSIMPLE ZEXTEND ZBLOCKED ZTENSION ZPCOUNT ZGCOUNT " TABLE_KEYS;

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

static bool is_stale(const struct card *card)
{
    return key_listed(card->key, stale) ||
           (key_listed(card->key, "EXTNAME ") && !strcmp(card->value, "COMPRESSED_IMAGE"));
}

bool cards_thin(struct buffer *cards, size_t own, struct pool *pool)
{
    const bool *repeats = find_repeats(pool, cards, own);
    size_t kept = 0;
    bool keeps = true;
    for (size_t i = 0; repeats && i < cards_count(cards); i++) {
        struct card card;
        cards_parse(cards, i, &card);
        if (!key_listed(card.key, "CONTINUE "))
            keeps = !repeats[i] && !is_stale(&card);
        if (keeps)
            memmove(cards_at(cards, kept++), cards_at(cards, i), CARD_SIZE);
    }
    cards->size = kept * CARD_SIZE;
    return !pool->report->failed;
}

struct stored_header stored_header_of(const struct hdu *hdu, enum row_order order,
                                      struct pool *pool)
{
    struct buffer *stored = buffer_new(pool), *cards = buffer_new(pool);
    if (!stored || !cards || !buffer_append(cards, hdu->cards->data, hdu->cards->size))
        return (struct stored_header){0};
    if (hdu->number && cards_say(hdu->cards, "INHERIT", "T"))
        buffer_append(cards, hdu->primary->data, hdu->primary->size);
    cards_thin(cards, cards_count(hdu->cards), pool);
    cards_add_count(stored, "NAXIS", hdu->axis_count);
    for (size_t i = 0; i < hdu->axis_count; i++)
        cards_add_count(stored, numbered_key("NAXIS", i + 1).text, hdu->axes[i]);
    if (order == ROWS_TOP_DOWN || cards_row_order(hdu->cards))
        cards_set_string(stored, "ROWORDER", order == ROWS_TOP_DOWN ? "TOP-DOWN" : "BOTTOM-UP");
    buffer_append(stored, cards->data, cards->size);
    return (struct stored_header){"fits", stored->data, stored->size};
}

bool stored_shape(const struct stored_header *header, struct source_shape *shape)
{
    struct report report = {0};
    const struct buffer cards = cards_view(header->bytes, header->size, &report);
    *shape = (struct source_shape){.lengths = {1, 1}, .planes = 1};
    uint64_t count;
    if (!header_is_of(header, "fits") || !cards_size(&cards, "NAXIS", &count) || count > AXES_MAX)
        return false;
    shape->count = (size_t)count;
    shape->row_order = cards_row_order(&cards);
    for (size_t i = 0; i < shape->count; i++) {
        uint64_t length;
        if (!cards_size(&cards, numbered_key("NAXIS", i + 1).text, &length))
            return false;
        if (i < COUNT_OF(shape->lengths))
            shape->lengths[i] = length;
        if (i >= 2)
            shape->planes = size_mul(shape->planes, length);
    }
    return true;
}
