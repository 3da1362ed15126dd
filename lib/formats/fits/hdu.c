#include "formats/fits/hdu.h"

#include "reading/recognise.h"

#include <inttypes.h>

static bool read_type(struct hdu *hdu, const char *key)
{
    static const struct {
        int bitpix;
        enum sample_type type;
    } types[] = {{8, U8}, {16, I16}, {32, I32}, {64, I64}, {-32, F32}, {-64, F64}};
    int64_t bitpix = 0;
    if (!cards_require(hdu->cards, key, cards_integer(hdu->cards, key, &bitpix)))
        return false;
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        hdu->type = types[i].type;
        if (types[i].bitpix == bitpix)
            return true;
    }
    return FAIL(hdu->pool.report, "bad %s %" PRId64 ": it must be 8, 16, 32, 64, -32 or -64", key,
                bitpix);
}

static bool read_axes(struct hdu *hdu, const char *stem)
{
    uint64_t count = 0;
    if (!cards_require(hdu->cards, stem, cards_size(hdu->cards, stem, &count)))
        return false;
    if (count > AXES_MAX)
        return FAIL(hdu->pool.report, "%s %" PRIu64 " is over the limit of 999", stem, count);
    hdu->axis_count = (size_t)count;
    hdu->axes[0] = hdu->axes[1] = hdu->planes = 1;
    for (size_t i = 0; i < count; i++) {
        const struct numbered_key key = numbered_key(stem, i + 1);
        if (!cards_require(hdu->cards, key.text, cards_size(hdu->cards, key.text, &hdu->axes[i])))
            return false;
        if (i >= 2)
            hdu->planes = size_mul(hdu->planes, hdu->axes[i]);
    }
    return true;
}

static uint64_t samples(const struct hdu *hdu, uint64_t first_axis)
{
    return hdu->axis_count ? size_mul(size_mul(first_axis, hdu->axes[1]), hdu->planes) : 0;
}

/* An ordinary primary HDU may not have PCOUNT and GCOUNT, so there they mean nothing. */
static bool measure_data(struct hdu *hdu, bool groups)
{
    uint64_t parameters = 0, count = 1;
    if (hdu->number || groups) {
        cards_size(hdu->cards, "PCOUNT", &parameters);
        cards_size(hdu->cards, "GCOUNT", &count);
    }
    const uint64_t array = samples(hdu, groups ? 1 : hdu->axes[0]);
    hdu->start = source_tell(hdu->source);
    hdu->size = size_mul(size_mul(sample_traits[hdu->type].size, count ? count : 1),
                         hdu->axis_count ? size_add(parameters, array) : 0);
    return !hdu->pool.report->failed;
}

/* Fails without a report if the input ends inside the header. */
static bool read_header(struct hdu *hdu)
{
    if (hdu->number == 1) {
        struct buffer *spare = hdu->primary;
        hdu->primary = hdu->cards;
        hdu->cards = spare;
    }
    const struct buffer *cards = hdu->cards;
    pool_clear(&hdu->pool);
    hdu->tiles = NULL;
    if (!cards_read(hdu->cards, hdu->source) || !read_type(hdu, "BITPIX") ||
        !read_axes(hdu, "NAXIS"))
        return false;
    const bool groups = !hdu->axes[0] && cards_say(cards, "GROUPS", "T");
    const bool binary = hdu->number && cards_say(cards, "XTENSION", "BINTABLE");
    const bool array = !hdu->number || cards_say(cards, "XTENSION", "IMAGE") ||
                       cards_say(cards, "XTENSION", "IUEIMAGE");
    hdu->is_tiled = binary && cards_say(cards, "ZIMAGE", "T");
    if (!measure_data(hdu, groups) ||
        (hdu->is_tiled && !(read_type(hdu, "ZBITPIX") && read_axes(hdu, "ZNAXIS"))))
        return false;
    hdu->is_image = (array || hdu->is_tiled) && samples(hdu, hdu->axes[0]);
    if (hdu->is_image)
        hdu->kind = hdu->is_tiled ? "compressed image" : "image";
    else if (array || hdu->is_tiled)
        hdu->kind = groups ? "random groups" : "header only";
    else
        hdu->kind = binary || cards_say(cards, "XTENSION", "TABLE") ? "table" : "other extension";
    return !hdu->is_image || samples(hdu, hdu->axes[0]) < SIZE_HUGE / sizeof(double) ||
           FAIL(hdu->pool.report, "the image is too large: over 2^59 samples");
}

bool hdu_read(struct hdu *hdu)
{
    if (!read_header(hdu))
        return FAIL(hdu->pool.report, "truncated: the input ends inside the header, before END");
    return source_claim(hdu->source, hdu->size, "data");
}

bool hdu_pass(struct hdu *hdu)
{
    if (read_header(hdu) && source_skip(hdu->source, hdu->size) == hdu->size)
        return true;
    source_skip(hdu->source, CARD_SIZE);
    hdu->start = source_tell(hdu->source);
    hdu->size = 0;
    return false;
}

bool hdu_leave(const struct hdu *hdu)
{
    struct source *source = hdu->source;
    if (!source_reach(source, hdu->start + hdu->size))
        return false;
    size_t padding = fits_padding(hdu->size);
    for (; padding && (source_peek(source, 0) == 0 || source_peek(source, 0) == ' '); padding--)
        source->next++;
    if (padding && signature_match(source, "XTENSION=|SIMPLE  =") != MATCH_YES)
        source_skip(source, padding);
    return !source->report->failed;
}

void hdu_name(const struct hdu *hdu, struct card *name, uint64_t *version)
{
    struct card card;
    double number = 1;
    const bool given = cards_find(hdu->cards, "EXTVER", &card) &&
                       card_parse_real(card.value, &number) && number >= 0 && number < 0x1p53;
    *version = given ? (uint64_t)number : 1;
    if (!cards_find(hdu->cards, "EXTNAME", name))
        stpcpy(name->value, hdu->number ? "" : "PRIMARY");
}
