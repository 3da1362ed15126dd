/* The Bayer pattern of a colour camera's frame. No standard has these cards; see fits(5). */
#include "formats/fits/hdu.h"

/* A step to the right turns the low bit of the index, and a step down the high one. */
static const char *const patterns[] = {"RGGB", "GRBG", "GBRG", "BGGR"};

const char *hdu_mosaic(const struct hdu *hdu, enum row_order order)
{
    struct report *report = hdu->pool.report;
    struct card card;
    if (!cards_find(hdu->cards, "BAYERPAT", &card))
        return NULL;
    size_t named = 0;
    while (named < COUNT_OF(patterns) && !cards_say(hdu->cards, "BAYERPAT", patterns[named]))
        named++;
    if (named == COUNT_OF(patterns))
        report_error(report, "bad BAYERPAT \"%.40s\": it must be RGGB, BGGR, GRBG or GBRG",
                     card.value);
    int64_t x = 0, y = 0;
    cards_integer(hdu->cards, "XBAYROFF", &x);
    cards_integer(hdu->cards, "YBAYROFF", &y);
    if (report->failed)
        return NULL;
    /* The pattern starts at the top, and a camera that names no order stores the top row first. */
    const enum row_order stated = hdu_row_order(hdu);
    const bool turned = order != (stated ? stated : ROWS_TOP_DOWN);
    const uint64_t down = (uint64_t)y + (turned ? hdu->axes[1] - 1 : 0);
    const char *pattern = patterns[named ^ (uint64_t)x % 2 ^ down % 2 * 2];
    report_note(report,
                "took the pattern %s at the top left, from BAYERPAT%s; -pattern sets another",
                pattern, stated ? "" : " and a guess that it describes the first rows stored");
    return pattern;
}
