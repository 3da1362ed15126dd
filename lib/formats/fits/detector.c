#include "formats/fits/detector.h"

#include "formats/fits/edit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The size of a pixel along axes 1 and 2. A key that stands twice is that of a square pixel. */
static const struct size_keys {
    const char *keys[2];
    bool is_count; /* of the detector's pixels */
} sizes[] = {
    {{"XPIXSZ", "YPIXSZ"}, false},     {{"SECPIX1", "SECPIX2"}, false},
    {{"PIXSCAL1", "PIXSCAL2"}, false}, {{"PIXSCALE", "PIXSCALE"}, false},
    {{"SECPIX", "SECPIX"}, false},     {{"XBINNING", "YBINNING"}, true},
    {{"CCDXBIN", "CCDYBIN"}, true},    {{"CCDBIN1", "CCDBIN2"}, true},
    {{"BINAXIS1", "BINAXIS2"}, true},  {{"XBIN", "YBIN"}, true},
    {{"BINX", "BINY"}, true},
};

/* What follows a cut and nothing more: a scanned plate's solution, and other distortions. */
#define PLATE_KEYS                                                                               \
    "AMDX# AMDY# AMDREX# AMDREY# PPO# CNPIX# XPIXELSZ YPIXELSZ PLTRA@ PLTDEC@ PLTDECSN CQDIS#@ " \
    "CQERR#@ DQ#@ OCX# OCY# IDCSCALE "

/* Where the whole frame lay on its detector, and how large it was. */
#define FRAME_KEYS "XORGSUBF YORGSUBF IMAGEW IMAGEH "

/* As in DATASEC = '[1:2048,1:4096]'. */
static bool is_section(const struct card *card)
{
    const char *value = card->value;
    return card->kind == CARD_QUOTED && *value == '[' &&
           !value[strspn(value, "[]0123456789:,* ")] && strchr(value, ':') && strchr(value, ',');
}

bool is_detector_card(const struct card *card)
{
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        if (!strcmp(card->key, sizes[i].keys[0]) || !strcmp(card->key, sizes[i].keys[1]))
            return true;
    return is_section(card) ||
           key_listed(card->key, PLATE_KEYS FRAME_KEYS "CCDSUM ORIENTAT DISPAXIS ");
}

/* Takes the sizes of the source's pixel to those of ours. False if they are no longer counts. */
static bool resize(double size[2], bool is_count, const struct layout *layout)
{
    const double old[] = {size[0], size[1]};
    bool is_sound = true;
    for (size_t i = 0; i < 2; i++) {
        const double now = old[i] * fabs(layout->moves[i].scale);
        size[layout_axis(layout, i + 1) - 1] = now;
        is_sound &= !is_count || isnan(now) || now == floor(now);
    }
    return is_sound;
}

static void drop(struct buffer *cards, const char *key)
{
    char list[KEY_SIZE + 2];
    snprintf(list, sizeof list, "%.8s ", key);
    if (*cards_remove(cards, list).key)
        report_note(cards->report, "dropped %s, which no value makes true of the new pixels", key);
}

static void move_size(struct buffer *cards, const struct size_keys *row,
                      const struct layout *layout)
{
    double size[] = {cards_number(cards, row->keys[0], NAN),
                     cards_number(cards, row->keys[1], NAN)};
    const bool is_square = !strcmp(row->keys[0], row->keys[1]);
    const bool is_sound = resize(size, row->is_count, layout) && (!is_square || size[0] == size[1]);
    for (size_t i = 0; i < 2; i++) {
        if (!is_sound || !isfinite(size[i]))
            drop(cards, row->keys[i]);
        else if (size[i] != cards_number(cards, row->keys[i], NAN))
            cards_set_real(cards, row->keys[i], size[i]);
    }
}

/* CCDSUM has both binnings in one string. */
static void move_sum(struct buffer *cards, const struct layout *layout)
{
    struct card card;
    if (!cards_find(cards, "CCDSUM", &card))
        return;
    char *rest, text[CARD_SIZE];
    double size[] = {strtod(card.value, &rest), 0};
    size[1] = strtod(rest, &rest);
    if (*rest || !resize(size, true, layout) || !(size[0] >= 1 && size[1] >= 1) ||
        size[0] * size[1] > 1e12) {
        drop(cards, "CCDSUM");
        return;
    }
    snprintf(text, sizeof text, "%u %u", (unsigned)fmin(size[0], 1e9),
             (unsigned)fmin(size[1], 1e9));
    cards_set_string(cards, "CCDSUM", text);
}

void plate_shift(struct buffer *cards, const struct layout *layout)
{
    cards_shift(cards, "CNPIX1", layout->moves[0].shift, NULL);
    cards_shift(cards, "CNPIX2", layout->moves[1].shift, NULL);
}

static bool is_of_whole_frame(const struct card *card, const void *unused)
{
    (void)unused;
    return is_section(card) || key_listed(card->key, FRAME_KEYS);
}

void detector_move(struct buffer *cards, const struct layout *layout)
{
    if (layout_is_whole(layout))
        return;
    const struct removed region = cards_remove_if(cards, is_of_whole_frame, NULL);
    if (*region.key)
        report_note(cards->report, "dropped %s, and any other region in the source's pixels",
                    region.key);
    if (layout_only_shifts(layout)) {
        plate_shift(cards, layout);
        return;
    }
    const struct removed plate = cards_remove(cards, PLATE_KEYS);
    if (*plate.key)
        report_note(cards->report,
                    "dropped %s and its like: a plate solution or distortion of that kind follows "
                    "only a cut",
                    plate.key);
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        move_size(cards, &sizes[i], layout);
    move_sum(cards, layout);
    /* ORIENTAT is the direction of axis 2 on the sky, and DISPAXIS the axis of a spectrum. */
    if (layout->is_turned || layout->moves[1].scale < 0)
        drop(cards, "ORIENTAT");
    const double dispersion = cards_number(cards, "DISPAXIS", 0);
    if (layout->is_turned && (dispersion == 1 || dispersion == 2))
        cards_set_real(cards, "DISPAXIS", 3 - dispersion);
}
