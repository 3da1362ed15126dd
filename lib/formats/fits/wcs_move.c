#include "formats/fits/wcs_move.h"

#include "formats/fits/edit.h"
#include "formats/fits/standard.h"
#include "formats/fits/wcs.h"

#include <math.h>
#include <stdio.h>

static bool is_of_later_axis(const struct card *card, const void *unused)
{
    (void)unused;
    if (key_listed(card->key, "LTV# LTM#_# WAT#_# ")) {
        const struct wcs_key key = wcs_key_of(card->key);
        return key.first > 2 || (*card->key == 'L' && key.second > 2);
    }
    return key_listed(card->key, "WCSAXES@ WCSDIM WAXMAP* ") ||
           (key_listed(card->key, WCS_AXIS_KEYS) && wcs_highest_axis(card->key) > 2);
}

bool wcs_flatten(struct buffer *cards)
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        struct card card;
        double value;
        cards_parse(cards, i, &card);
        if (!is_of_later_axis(&card, NULL))
            continue;
        if (key_listed(card.key, "CTYPE#@ ") && wcs_sky_axis(card.value))
            return false;
        if (key_listed(card.key, "CD#_#@ PC#_#@ ") && wcs_key_of(card.key).first <= 2 &&
            card_parse_real(card.value, &value) && value != 0)
            return false;
    }
    cards_remove_if(cards, is_of_later_axis, NULL);
    return true;
}

/* What a card becomes: its value is (value - shift) * times / over, and it has the name. */
struct change {
    struct numbered_key name;
    double shift, times, over;
};

typedef struct change change_fn(const struct wcs_key *key, const struct layout *layout);

/* Changes each card whose name is in the list. One that stays the same keeps its bytes. */
static void change_cards(struct buffer *cards, const char *list, change_fn *change_of,
                         const struct layout *layout)
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1], *text = cards_at(cards, i);
        card_name(name, text);
        if (!key_listed(name, list))
            continue;
        const struct wcs_key key = wcs_key_of(name);
        const struct change change = change_of(&key, layout);
        const struct buffer one = cards_view(text, CARD_SIZE, cards->report);
        double value;
        if ((change.shift != 0 || change.times != change.over) && cards_real(&one, name, &value))
            card_set_real(text, name, (value - change.shift) * change.times / change.over,
                          cards->report);
        if (layout->is_turned)
            card_rename(text, change.name.text);
    }
}

/* CRPIX and LTV are positions along a pixel axis. */
static struct change change_position(const struct wcs_key *key, const struct layout *layout)
{
    const struct axis_move move = layout_move(layout, key->first);
    return (struct change){wcs_name(key->stem, layout_axis(layout, key->first), 0, key->system),
                           move.shift, 1, move.scale};
}

/* CDELT takes the scale of its axis, so that it stays the size of a pixel. PC takes what is left.
 */
static double delta_factor(const struct layout *layout, size_t axis)
{
    const double scale = layout_move(layout, axis).scale;
    return layout_axis(layout, axis) == axis ? scale : fabs(scale);
}

static struct change change_delta(const struct wcs_key *key, const struct layout *layout)
{
    return (struct change){wcs_name(key->stem, key->first, 0, key->system), 0,
                           delta_factor(layout, key->first), 1};
}

/* In CD, PC and LTM alike, the second number is a pixel axis. */
static struct change change_element(const struct wcs_key *key, const struct layout *layout)
{
    const struct numbered_key name =
        wcs_name(key->stem, key->first, layout_axis(layout, key->second), key->system);
    const double scale = layout_move(layout, key->second).scale;
    if (!strcmp(key->stem, "LTM"))
        return (struct change){name, 0, 1, scale};
    return (struct change){name, 0, scale,
                           strcmp(key->stem, "PC") ? 1 : delta_factor(layout, key->first)};
}

/* A_p_q is the term of u^p v^q in the correction to u, and B_p_q in that to v. */
static struct change change_term(const struct wcs_key *key, const struct layout *layout)
{
    const double across = layout->moves[0].scale, up = layout->moves[1].scale;
    struct change change = {.times = pow(across, (double)key->first) * pow(up, (double)key->second),
                            .over = *key->stem == 'A' ? across : up};
    snprintf(change.name.text, sizeof change.name.text, "%c%.3s%u_%u",
             *key->stem == 'A' ? 'B' : 'A', key->stem + 1, (unsigned)key->second,
             (unsigned)key->first);
    return change;
}

/* A polynomial's order, and DMAX, its largest correction. */
static struct change change_bound(const struct wcs_key *key, const struct layout *layout)
{
    const double scale = fabs(layout->moves[*key->stem == 'B'].scale);
    struct change change = {.times = 1, .over = strstr(key->stem, "DMAX") ? scale : 1};
    stpcpy(change.name.text, key->stem);
    *change.name.text = *key->stem == 'A' ? 'B' : 'A';
    return change;
}

static void count_axes(const struct buffer *cards, size_t axes[WCS_SYSTEMS])
{
    for (size_t i = 0; i < cards_count(cards); i++) {
        char name[KEY_SIZE + 1];
        card_name(name, cards_at(cards, i));
        const size_t axis = key_listed(name, WCS_AXIS_KEYS) ? wcs_highest_axis(name) : 0;
        if (axis && axis <= WCS_AXES_MAX && axis > axes[wcs_key_of(name).system])
            axes[wcs_key_of(name).system] = axis;
    }
}

static void remove_pair(struct buffer *cards, const char *stem, size_t system)
{
    char list[2 * CARD_SIZE];
    snprintf(list, sizeof list, "%s %s ", wcs_name(stem, 1, 0, system).text,
             wcs_name(stem, 2, 0, system).text);
    cards_remove(cards, list);
}

/* A quarter turn needs a whole matrix, and leaves no use for what stood beside that. */
static void prepare_turn(struct buffer *cards, size_t system)
{
    const enum wcs_form form = wcs_form(cards, system);
    double matrix[2][2];
    wcs_matrix(cards, system, matrix);
    for (size_t i = 1; i <= 2 && form != WCS_BY_CD; i++) {
        const double delta = cards_number(cards, wcs_name("CDELT", i, 0, system).text, 1);
        for (size_t j = 1; j <= 2; j++) {
            const struct numbered_key name = wcs_name("PC", i, j, system);
            if (form == WCS_BY_PC)
                cards_default(cards, name.text, i == j ? "1.0" : "0.0");
            else
                cards_set_real(cards, name.text,
                               delta == 0 ? i == j : matrix[i - 1][j - 1] / delta);
        }
    }
    remove_pair(cards, "CROTA", system);
    if (form == WCS_BY_CD)
        remove_pair(cards, "CDELT", system);
    const struct numbered_key count = wcs_name("WCSAXES", 0, 0, system);
    if (cards_number(cards, count.text, 2) < 2)
        cards_shift(cards, count.text, 2 - cards_number(cards, count.text, 2), NULL);
}

/* An axis that a CD matrix leaves out has a step of 1, unless a CDELT gives it one. */
static void spell_out_step(struct buffer *cards, size_t system, size_t axis, size_t axes)
{
    const struct numbered_key delta = wcs_name("CDELT", axis, 0, system);
    if (wcs_form(cards, system) != WCS_BY_CD) {
        cards_default(cards, delta.text, "1.0");
        return;
    }
    bool has_step = !isnan(cards_number(cards, delta.text, NAN));
    for (size_t row = 1; !has_step && row <= at_most(axes, GRID_AXES_MAX); row++)
        has_step = cards_number(cards, wcs_name("CD", row, axis, system).text, 0) != 0;
    if (!has_step)
        cards_set_real(cards, wcs_name("CD", axis, axis, system).text, 1);
}

/* Checkers want these spelt out, once a header counts its axes. */
static void complete_primary(struct buffer *cards, size_t axes)
{
    for (size_t axis = 1; axis <= axes; axis++) {
        cards_default(cards, numbered_key("CRPIX", axis).text, "0.0");
        cards_default(cards, numbered_key("CRVAL", axis).text, "0.0");
        cards_default(cards, numbered_key("CTYPE", axis).text, "''");
    }
}

/* Adds the cards that are left to their defaults, where the move will change them. */
static void spell_out(struct buffer *cards, size_t system, size_t axes, const struct layout *layout)
{
    bool has_grown = layout->is_turned;
    if (layout->is_turned)
        prepare_turn(cards, system);
    const size_t before = cards->size;
    for (size_t axis = 1; axis <= at_most(axes, GRID_AXES_MAX); axis++) {
        const struct axis_move move = layout_move(layout, axis);
        if (move.shift != 0)
            cards_default(cards, wcs_name("CRPIX", axis, 0, system).text, "0.0");
        if (move.scale != 1 || layout_axis(layout, axis) != axis)
            spell_out_step(cards, system, axis, axes);
    }
    if (axes > layout->count)
        cards_default(cards, wcs_name("WCSAXES", 0, 0, system).text, numbered_key("", axes).text);
    has_grown |= cards->size > before;
    if (!system && has_grown)
        complete_primary(cards, axes);
}

void wcs_move(struct buffer *cards, const struct layout *layout)
{
    size_t axes[WCS_SYSTEMS] = {0};
    count_axes(cards, axes);
    for (size_t system = 0; system < WCS_SYSTEMS; system++)
        if (axes[system])
            spell_out(cards, system, axes[system] == 1 && layout->is_turned ? 2 : axes[system],
                      layout);
    change_cards(cards, "CRPIX#@ ", change_position, layout);
    change_cards(cards, "CDELT#@ ", change_delta, layout);
    change_cards(cards, "CD#_#@ PC#_#@ ", change_element, layout);
    change_cards(cards, SIP_TERM_KEYS, change_term, layout);
    change_cards(cards, "A_ORDER B_ORDER AP_ORDER BP_ORDER A_DMAX B_DMAX ", change_bound, layout);
}

void iraf_move(struct buffer *cards, const struct layout *layout, bool adds)
{
    if (!adds) {
        change_cards(cards, "LTV1 LTV2 ", change_position, layout);
        return;
    }
    if (!cards_match(cards, "LTV# LTM#_# WAT0_001 "))
        return;
    const bool is_across = cards_number(cards, "LTM1_2", 0) != 0;
    for (size_t axis = 1; axis <= at_most(layout->source.count, GRID_AXES_MAX); axis++) {
        if (layout_move(layout, axis).shift != 0)
            cards_default(cards, numbered_key("LTV", axis).text, "0.0");
        const bool changes =
            axis <= 2 ? !layout_only_shifts(layout) : layout_move(layout, axis).scale != 1;
        if (changes && (axis > 2 || !is_across))
            cards_default(cards, wcs_name("LTM", axis, axis, 0).text, "1.0");
    }
    /* Some readers take a missing diagonal for 1, so a turned matrix must be whole. */
    for (size_t i = 0; layout->is_turned && i < 4; i++)
        cards_default(cards, wcs_name("LTM", 1 + i / 2, 1 + i % 2, 0).text, "0.0");
    change_cards(cards, "LTV# ", change_position, layout);
    change_cards(cards, "LTM#_# ", change_element, layout);
}
