#include "formats/fits/scaling.h"

struct affine hdu_scaling(const struct hdu *hdu)
{
    struct affine scaling = {0, 1, 0};
    cards_real(hdu->cards, "BSCALE", &scaling.times);
    cards_real(hdu->cards, "BZERO", &scaling.after);
    return scaling;
}

static enum sample_type other_sign(enum sample_type type)
{
    static const enum sample_type others[] = {[U8] = I8,   [I8] = U8,   [U16] = I16, [I16] = U16,
                                              [U32] = I32, [I32] = U32, [U64] = I64, [I64] = U64};
    return others[type];
}

enum sample_type shifted_type(enum sample_type type, const struct affine *scaling)
{
    if (sample_traits[type].is_float || scaling->times != 1)
        return type;
    const enum sample_type other = other_sign(type);
    return scaling->after == sample_traits[other].min - sample_traits[type].min ? other : type;
}

enum sample_type hdu_value_type(const struct hdu *hdu)
{
    const struct affine scaling = hdu_scaling(hdu);
    return shifted_type(hdu->type, &scaling);
}

bool hdu_blank(const struct hdu *hdu, int64_t *blank)
{
    struct card card = {0};
    if (sample_traits[hdu->type].is_float || !cards_match(hdu->cards, "BLANK "))
        return false;
    if (cards_find(hdu->cards, "BLANK", &card) && card_parse_integer(card.value, blank))
        return true;
    report_note(hdu->pool.report, "ignored BLANK \"%.40s\", which is not a 64-bit integer",
                card.value);
    return false;
}

/* Adding half the range is turning the top bit, which is exact even at 64 bits. */
static bool apply_shift(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)from;
    const size_t size = sample_traits[raster->image.type].size;
    uint8_t mask[32] = {0}, *bytes = to;
    for (size_t i = raster->image.byte_order == BYTES_BIG ? 0 : size - 1; i < sizeof mask;
         i += size)
        mask[i] = 0x80;
    size_t left = count * image_pixel_size(&raster->image);
    for (; left >= sizeof mask; left -= sizeof mask, bytes += sizeof mask)
        for (size_t i = 0; i < sizeof mask; i++)
            bytes[i] ^= mask[i];
    for (size_t i = 0; i < left; i++)
        bytes[i] ^= mask[i];
    return true;
}

struct raster *raster_other_sign(struct raster *raster)
{
    raster = raster_pointwise(raster, sizeof *raster, apply_shift);
    if (raster)
        raster->image.type = other_sign(raster->image.type);
    return raster;
}
