/* From an HDU's stored samples to physical values: BZERO + BSCALE x raw, with BLANK as NaN. */
#include "formats/fits/hdu.h"

#include "raster/convert.h"
#include "raster/packed.h"

#include <math.h>

static struct affine read_scaling(const struct hdu *hdu)
{
    struct affine scaling = {0, 1, 0};
    cards_real(hdu->cards, "BSCALE", &scaling.times);
    cards_real(hdu->cards, "BZERO", &scaling.after);
    return scaling;
}

/* FITS has no signed bytes and no wider unsigned types; it shifts them by half their range. */
static enum sample_type shifted_type(enum sample_type type, const struct affine *scaling)
{
    const enum sample_type other = type == U8 ? I8 : type == I16 ? U16 : type == I32 ? U32 : U64;
    return !sample_traits[type].is_float && scaling->times == 1 &&
                   scaling->after == sample_traits[other].min - sample_traits[type].min
               ? other
               : type;
}

enum sample_type hdu_value_type(const struct hdu *hdu)
{
    const struct affine scaling = read_scaling(hdu);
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

/* A float will do where it tells the stored levels apart. */
static enum sample_type scaled_type(enum sample_type type, const struct affine *scaling)
{
    const double step = fabs(scaling->times);
    return sample_traits[type].fits_float && step > 1e-30 && step < 1e30 &&
                   fabs(scaling->after) < step * 0x1p22
               ? F32
               : F64;
}

static struct raster *make_physical(const struct hdu *hdu, struct raster *raster)
{
    struct affine scaling = read_scaling(hdu);
    enum sample_type type = raster->image.type;
    int64_t blank = 0;
    const bool has_blank = !sample_traits[type].is_float && hdu_blank(hdu, &blank);
    if (type == F64 && shifted_type(hdu->type, &scaling) == U64)
        scaling.after = 0; /* see hdu_tiles */
    if (shifted_type(type, &scaling) != type) {
        raster = raster_pointwise(raster, sizeof *raster, apply_shift);
        if (!raster)
            return NULL;
        type = raster->image.type = shifted_type(type, &scaling);
        const uint64_t shift = type == U64 ? UINT64_C(1) << 63 : (uint64_t)(int64_t)scaling.after;
        blank = (int64_t)((uint64_t)blank + shift);
        scaling.after = 0;
    }
    const bool scaled = scaling.times != 1 || scaling.after != 0;
    if (hdu->pool.report->failed)
        return NULL;
    return scaled || has_blank
               ? raster_affine(raster, scaled ? &scaling : NULL, has_blank ? &blank : NULL,
                               scaled_type(type, &scaling))
               : raster;
}

static struct raster *stored_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                                    uint64_t first)
{
    if (hdu->is_tiled)
        return hdu_tiles(hdu, pool, image, first);
    const uint64_t plane_size = hdu->axes[0] * hdu->axes[1] * sample_traits[hdu->type].size;
    source_seek(hdu->source, hdu->start + first * plane_size);
    return (image->channels == 1 ? raster_packed : raster_planar)(pool, image, hdu->source, 0);
}

struct raster *hdu_raster(struct hdu *hdu, struct pool *pool, const struct image *image,
                          uint64_t first)
{
    struct image stored = *image;
    stored.type = hdu->type;
    struct raster *raster = stored_raster(hdu, pool, &stored, first);
    return raster ? make_physical(hdu, raster) : NULL;
}
