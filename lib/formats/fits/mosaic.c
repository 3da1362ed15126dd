#include "formats/fits/mosaic.h"

#include "formats/fits/edit.h"
#include "reading/header.h"

#include <stdio.h>
#include <strings.h>

/* A step to the right turns the low bit of the index, and a step down the high one. */
static const char *const patterns[] = {"RGGB", "GRBG", "GBRG", "BGGR"};

static size_t pattern_number(const char *cell)
{
    size_t number = 0;
    while (number < COUNT_OF(patterns) && strcasecmp(cell, patterns[number]) != 0)
        number++;
    return number;
}

/* False, with the cause in `remark`, if the card is there but holds no integer. */
static bool read_offset(struct buffer cards, const char *name, int64_t *offset, char *remark)
{
    struct report report = {0};
    cards.report = &report;
    cards_integer(&cards, name, offset);
    if (report.failed)
        memcpy(remark, report.error, sizeof report.error);
    return !report.failed;
}

struct bayer mosaic_read(const struct buffer *cards, enum row_order order, uint64_t height,
                         struct pool *pool)
{
    struct card card;
    char *remark = cards_find(cards, "BAYERPAT", &card) ? pool_bytes(pool, REPORT_TEXT_MAX) : NULL;
    struct bayer bayer = {.remark = remark};
    if (!remark)
        return bayer;
    const size_t named = pattern_number(trim(card.value));
    snprintf(remark, REPORT_TEXT_MAX, "bad BAYERPAT \"%.40s\": it must be RGGB, BGGR, GRBG or GBRG",
             card.value);
    int64_t x = 0, y = 0;
    if (named == COUNT_OF(patterns) || !read_offset(*cards, "XBAYROFF", &x, remark) ||
        !read_offset(*cards, "YBAYROFF", &y, remark))
        return bayer;
    /* The pattern starts at the top, and a camera that names no order stores the top row first. */
    const enum row_order stated = cards_row_order(cards);
    const bool turned = order != (stated ? stated : ROWS_TOP_DOWN);
    const uint64_t down = (uint64_t)y + (turned ? height - 1 : 0);
    memcpy(bayer.cell, patterns[named ^ (uint64_t)x % 2 ^ down % 2 * 2], sizeof bayer.cell);
    bayer.remark =
        stated ? "BAYERPAT" : "BAYERPAT and a guess that it describes the first rows stored";
    return bayer;
}

static bool is_mosaic_card(const struct card *card, const void *unused)
{
    (void)unused;
    return key_listed(card->key, "BAYERPAT XBAYROFF YBAYROFF COLORTYP ");
}

void mosaic_remove(struct buffer *cards)
{
    cards_remove_if(cards, is_mosaic_card, NULL);
}

void mosaic_write(struct buffer *cards, const struct image *image, bool by_offsets,
                  struct pool *pool)
{
    const size_t wanted = pattern_number(description_of(image)->bayer.cell);
    if (!*mosaic_read(cards, image->row_order, image->height, pool).cell) {
        mosaic_remove(cards);
        cards_set_string(cards, "BAYERPAT", *patterns);
    }
    struct card card;
    const struct bayer given = mosaic_read(cards, image->row_order, image->height, pool);
    const size_t steps = wanted ^ pattern_number(given.cell);
    if (!steps || steps >= COUNT_OF(patterns) || !cards_find(cards, "BAYERPAT", &card))
        return;
    if (by_offsets) {
        cards_shift(cards, "XBAYROFF", steps & 1 ? 1 : 0, "0");
        cards_shift(cards, "YBAYROFF", steps & 2 ? 1 : 0, "0");
        return;
    }
    const char *pattern = patterns[pattern_number(trim(card.value)) ^ steps];
    if (cards_say(cards, "COLORTYP", trim(card.value)))
        cards_set_string(cards, "COLORTYP", pattern);
    cards_set_string(cards, "BAYERPAT", pattern);
}
