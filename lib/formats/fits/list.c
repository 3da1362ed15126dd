#include "formats/fits/list.h"

#include "text/number.h"

#include <stdio.h>

static void add_axes(const struct hdu *hdu, struct fields *place)
{
    char *text = pool_bytes(place->pool, (hdu->axis_count + 1) * NUMBER_TEXT_MAX), *end = text;
    if (!text)
        return;
    *end = '\0';
    for (size_t i = 0; i < hdu->axis_count; i++)
        end = format_uint(stpcpy(end, i ? " " : ""), hdu->axes[i]);
    fields_add(place, FIELD_LIST, "axes", text, "");
}

/* Respells a number or a logical value as JSON needs it. False if it is neither. */
static bool make_literal(char *value)
{
    double real;
    if (!strcmp(value, "T") || !strcmp(value, "F")) {
        stpcpy(value, *value == 'T' ? "true" : "false");
    } else if (card_is_integer(value)) {
        const char *digits = value + strspn(value, "+-0");
        digits -= !*digits;
        memmove(value + (*value == '-'), digits, strlen(digits) + 1);
    } else if (card_parse_real(value, &real)) {
        format_double(value, real);
    } else {
        return false;
    }
    return true;
}

/* A string that ends in & goes on in a CONTINUE card. Returns the index of the last card used. */
static size_t add_string(const struct buffer *cards, size_t index, const struct card *first,
                         struct buffer *text, struct fields *meta)
{
    struct card part = *first, next;
    text->size = 0;
    for (; index + 1 < cards_count(cards); index++, part = next) {
        const size_t length = strlen(part.value);
        cards_parse(cards, index + 1, &next);
        if (!length || part.value[length - 1] != '&' || next.kind != CARD_QUOTED ||
            strcmp(next.key, "CONTINUE") != 0)
            break;
        buffer_append(text, part.value, length - 1);
    }
    if (buffer_append(text, part.value, strlen(part.value) + 1))
        fields_add(meta, FIELD_STRING, first->key, (const char *)text->data, first->comment);
    return index;
}

static void mark_comment(struct card *card)
{
    char remark[sizeof card->comment];
    if (*card->comment && snprintf(remark, sizeof remark, "/ %.77s", card->comment))
        stpcpy(card->comment, remark);
}

static void add_bare(struct card *card, const char *key, struct fields *meta)
{
    const enum field_kind kind = make_literal(card->value) ? FIELD_LITERAL : FIELD_STRING;
    fields_add(meta, kind, key, card->value, card->comment);
}

static void add_z_card(const struct hdu *hdu, const char *key, struct fields *meta)
{
    struct card card;
    cards_find(hdu->cards, key, &card);
    mark_comment(&card);
    add_bare(&card, key + 1, meta);
}

/* A compressed image's own shape, which stands in for that of its table. */
static void add_shape(const struct hdu *hdu, struct fields *meta)
{
    add_z_card(hdu, "ZBITPIX", meta);
    add_z_card(hdu, "ZNAXIS", meta);
    for (size_t i = 0; i < hdu->axis_count; i++)
        add_z_card(hdu, numbered_key("ZNAXIS", i + 1).text, meta);
}

/* `tiled` is the HDU, if the cards are those of a table of tiles; else NULL. */
static void add_cards(const struct buffer *cards, const struct hdu *tiled, struct fields *meta)
{
    struct buffer *text = buffer_new(meta->pool);
    bool has_shape = false;
    for (size_t i = 0; text && i < cards_count(cards); i++) {
        struct card card;
        cards_parse(cards, i, &card);
        if (tiled && key_listed(card.key, "BITPIX NAXIS NAXIS# ")) {
            if (!has_shape)
                add_shape(tiled, meta);
            has_shape = true;
            continue;
        }
        mark_comment(&card);
        if (card.kind == CARD_QUOTED)
            i = add_string(cards, i, &card, text, meta);
        else if (card.kind == CARD_BARE)
            add_bare(&card, card.key, meta);
        else if (card.kind == CARD_UNDEFINED)
            fields_add(meta, FIELD_NULL, card.key, "", "");
        else if (*card.value)
            fields_add(meta, FIELD_LINE, *card.key ? card.key : "COMMENT", card.value, "");
    }
}

void hdu_list(const struct hdu *hdu, struct listing *listing)
{
    listing->is_one_of_several = hdu->number || cards_match(hdu->cards, "EXTEND ");
    listing->parts_may_differ = true;
    fields_add_count(&listing->location, "hdu", hdu->number);
    fields_add_string(&listing->location, "hdu_type", hdu->kind);
    add_axes(hdu, &listing->location);
    add_cards(hdu->cards, hdu->is_tiled ? hdu : NULL, &listing->header);
}

void fits_list_stored(const struct stored_header *header, struct fields *fields)
{
    if (!header_is_of(header, "fits"))
        return;
    const struct buffer cards = cards_view(header->bytes, header->size, fields->pool->report);
    add_cards(&cards, NULL, fields);
}
