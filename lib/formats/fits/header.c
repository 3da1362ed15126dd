#include "formats/fits/header.h"

#include "formats/fits/detector.h"
#include "formats/fits/edit.h"
#include "formats/fits/mosaic.h"
#include "formats/fits/repair.h"
#include "formats/fits/standard.h"
#include "formats/fits/wcs_move.h"
#include "text/text.h"

static const char coordinate_keys[] =
    WCS_AXIS_KEYS SIP_KEYS "WCSAXES@ WCSNAME@ LONPOLE@ LATPOLE@ LTV# LTM#_# WAT#_# WCSDIM WAXMAP* ";

/* These go with the coordinates, but also have a meaning without them. */
static const char reference_keys[] = "RADESYS@ RADECSYS EQUINOX@ EPOCH SPECSYS@ SSYSOBS@ RESTFRQ@ "
                                     "RESTFREQ RESTWAV@ VELREF ALTRVAL ALTRPIX ";

static const char statistic_keys[] =
    "DATAMEAN DATAMEDN DATAMED DATARMS DATASKEW DATAKURT DATAVALS DATAP# DATAAVG DATASIG MISSVALS "
    "TOTVALS GOODMIN GOODMAX GOODMEAN NGOODPIX SNRMIN SNRMAX SNRMEAN IRAF-MIN IRAF-MAX MEAN MEDIAN "
    "STDDEV AVERAGE CBLACK CWHITE ";

static bool is_of_place(const struct card *card, const void *unused)
{
    (void)unused;
    return key_listed(card->key, coordinate_keys) || is_detector_card(card);
}

static bool is_not_of_place(const struct card *card, const void *unused)
{
    return !is_of_place(card, unused) && !key_listed(card->key, reference_keys);
}

/* The header's cards, with those of the place from wherever the place came from. */
static struct buffer *gather_cards(const struct description *description, struct pool *pool)
{
    const struct stored_header *own = &description->header, *placed = &description->place.header;
    struct buffer *cards = repaired_cards(own, true, pool);
    if (!cards || (own->bytes == placed->bytes && own->size == placed->size))
        return cards;
    struct buffer *place = repaired_cards(placed, true, pool);
    if (!place)
        return NULL;
    cards_remove_if(cards, is_of_place, NULL);
    cards_remove_if(place, is_not_of_place, NULL);
    if (!place->size)
        return cards;
    cards_remove(cards, reference_keys);
    return buffer_append(cards, place->data, place->size) ? cards : NULL;
}

static void move_place(struct buffer *cards, const struct layout *layout)
{
    const bool had_third = cards_match(cards, "CTYPE3 ") != NULL;
    if (!layout->has_source || (!layout->follows_cube && !wcs_flatten(cards))) {
        if (*cards_remove_if(cards, is_of_place, NULL).key)
            report_note(cards->report, "dropped the coordinates, which cannot follow this image");
        return;
    }
    if (!layout->follows_cube && had_third && layout->count > 2)
        report_note(cards->report, "dropped the coordinates of the axes after the second, which "
                                   "are no longer the source's");
    const struct axis_move third = layout->moves[2], fourth = layout->moves[3];
    if (!layout->follows_cube || third.scale != 1 || third.shift != 0 || fourth.shift != 0)
        cards_remove(cards, "ALTRVAL ALTRPIX ");
    detector_move(cards, layout);
    iraf_move(cards, layout, true);
    wcs_move(cards, layout);
}

/* A header has only ASCII. */
static void set_unit(struct buffer *cards, const char *key, const char *unit)
{
    static const struct {
        const char *from, *to;
    } spellings[] = {{"\xc2\xb5", "u"}, {"\xce\xbc", "u"}, {"\xc2\xb0", "deg"},
                     {"\xc2\xb2", "2"}, {"\xc2\xb3", "3"}, {"\xc3\x85", "Angstrom"},
                     {"microns", "um"}, {"micron", "um"}};
    char text[2 * CARD_SIZE] = "", *end = text;
    while (*unit && end < text + CARD_SIZE) {
        size_t i = 0;
        while (i < COUNT_OF(spellings) && !starts_with(unit, spellings[i].from))
            i++;
        if (i < COUNT_OF(spellings)) {
            end = stpcpy(end, spellings[i].to);
            unit += strlen(spellings[i].from);
        } else {
            *end++ = *unit++;
        }
    }
    cards_set_string(cards, key, text);
}

/* Another format's pixel size, as axes that have no type and start at 0. */
static void add_pixel_size(struct buffer *cards, const struct image *image)
{
    const struct description *description = description_of(image);
    const struct grid grid = place_grid(&description->place, &description->cube);
    const struct cube *cube = &description->cube;
    const bool has_depth = image->channels == 1 && cube_source_axes(cube) && cube->axes[0].length &&
                           grid_spacing(&grid, 2) != 0;
    for (size_t axis = 0; axis < (has_depth ? 3 : 2); axis++) {
        size_t along = 0;
        while (along + 1 < grid.dimension && grid.steps[axis][along] == 0)
            along++;
        cards_set_string(cards, numbered_key("CTYPE", axis + 1).text, "");
        cards_set_real(cards, numbered_key("CRPIX", axis + 1).text, 1);
        cards_set_real(cards, numbered_key("CRVAL", axis + 1).text, 0);
        cards_set_real(cards, numbered_key("CDELT", axis + 1).text, grid_spacing(&grid, axis));
        if (grid.units[along])
            set_unit(cards, numbered_key("CUNIT", axis + 1).text, grid.units[along]);
    }
}

static void update_unit(struct buffer *cards, const char *unit)
{
    struct card card;
    const bool has_card = cards_find(cards, "BUNIT", &card) != NULL;
    if (has_card && !strcmp(card.value, unit ? unit : ""))
        return;
    cards_remove(cards, "BUNIT ");
    if (unit)
        set_unit(cards, "BUNIT", unit);
}

/* A pattern that we cannot read stays for as long as the pixels are the source's. */
static void update_mosaic(struct buffer *cards, const struct image *image, bool is_untouched,
                          bool by_offsets, struct pool *pool)
{
    if (*description_of(image)->bayer.cell) {
        mosaic_write(cards, image, by_offsets, pool);
        return;
    }
    const struct bayer named = mosaic_read(cards, image->row_order, image->height, pool);
    if (!named.remark || (is_untouched && !*named.cell))
        return;
    mosaic_remove(cards);
    if (!*named.cell)
        report_note(pool->report, "dropped BAYERPAT, since that pattern cannot be followed");
}

static void restate_order(struct buffer *cards, const struct image *image,
                          const struct layout *layout)
{
    if (layout->source.row_order == ROWS_BOTTOM_UP && image->row_order == ROWS_BOTTOM_UP)
        cards_add(cards, "ROWORDER", "'BOTTOM-UP'");
}

bool header_add_kept(struct buffer *cards, const struct image *image, const struct layout *layout,
                     struct pool *pool)
{
    const struct description *description = description_of(image);
    const struct place *place = &description->place;
    struct buffer *own = gather_cards(description, pool);
    if (!own)
        return false;
    const bool is_untouched = !description->computed && layout_is_whole(layout);
    uint64_t planes = 1;
    for (size_t i = 2; i < layout->count; i++)
        planes = size_mul(planes, layout->lengths[i]);
    if (!is_untouched || planes != layout->source.planes)
        cards_remove(own, statistic_keys);
    move_place(own, layout);
    if (place->kind == PLACE_SIZE && place->grid && !header_is_of(&place->header, "fits"))
        add_pixel_size(own, image);
    update_unit(own, image->unit);
    restate_order(cards, image, layout);
    if (own->size && !buffer_append(cards, own->data, own->size))
        return false;
    update_mosaic(cards, image, is_untouched, false, pool);
    return !pool->report->failed;
}

bool header_add_plain(struct buffer *cards, const struct image *image, const struct layout *layout,
                      struct pool *pool)
{
    const struct buffer *own = repaired_cards(&description_of(image)->header, false, pool);
    if (!own || !own->size || !buffer_append(cards, own->data, own->size))
        return !pool->report->failed;
    iraf_move(cards, layout, false);
    plate_shift(cards, layout);
    if (cards_match(cards, "BAYERPAT "))
        restate_order(cards, image, layout);
    update_mosaic(cards, image, layout_is_whole(layout), true, pool);
    wcs_move(cards, layout);
    return !pool->report->failed;
}
