/* The Bayer pattern of a colour camera's frame. No standard has these cards; see fits(5). */
#include "formats/fits/hdu.h"

#include <stdio.h>

/* A step to the right turns the low bit of the index, and a step down the high one. */
static const char *const patterns[] = {"RGGB", "GRBG", "GBRG", "BGGR"};

/* False, with the cause in `remark`, if the card is there but holds no integer. */
static bool read_offset(const struct hdu *hdu, const char *name, int64_t *offset, char *remark)
{
    struct report report = {0};
    struct buffer cards = *hdu->cards;
    cards.report = &report;
    cards_integer(&cards, name, offset);
    if (report.failed)
        memcpy(remark, report.error, sizeof report.error);
    return !report.failed;
}

struct bayer hdu_bayer(const struct hdu *hdu, enum row_order order, struct pool *pool)
{
    struct card card;
    char *remark =
        cards_find(hdu->cards, "BAYERPAT", &card) ? pool_bytes(pool, REPORT_TEXT_MAX) : NULL;
    struct bayer bayer = {.remark = remark};
    if (!remark)
        return bayer;
    size_t named = 0;
    while (named < COUNT_OF(patterns) && !cards_say(hdu->cards, "BAYERPAT", patterns[named]))
        named++;
    snprintf(remark, REPORT_TEXT_MAX, "bad BAYERPAT \"%.40s\": it must be RGGB, BGGR, GRBG or GBRG",
             card.value);
    int64_t x = 0, y = 0;
    if (named == COUNT_OF(patterns) || !read_offset(hdu, "XBAYROFF", &x, remark) ||
        !read_offset(hdu, "YBAYROFF", &y, remark))
        return bayer;
    /* The pattern starts at the top, and a camera that names no order stores the top row first. */
    const enum row_order stated = hdu_row_order(hdu);
    const bool turned = order != (stated ? stated : ROWS_TOP_DOWN);
    const uint64_t down = (uint64_t)y + (turned ? hdu->axes[1] - 1 : 0);
    memcpy(bayer.cell, patterns[named ^ (uint64_t)x % 2 ^ down % 2 * 2], sizeof bayer.cell);
    bayer.remark =
        stated ? "BAYERPAT" : "BAYERPAT and a guess that it describes the first rows stored";
    return bayer;
}
