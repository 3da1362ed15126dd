#include "formats/fits/physical.h"

#include "formats/fits/scaling.h"
#include "raster/convert.h"
#include "raster/packed.h"
#include "writing/integers.h"

#include <math.h>

/* A float will do where it tells the stored levels apart. */
static enum sample_type scaled_type(enum sample_type type, const struct affine *scaling)
{
    const double step = fabs(scaling->times);
    return sample_traits[type].fits_float && step > 1e-30 && step < 1e30 &&
                   fabs(scaling->after) < step * 0x1p22
               ? F32
               : F64;
}

/* BLANK as a value of `type`, which is the stored type or that of the other sign. */
static int64_t shift_blank(const struct hdu *hdu, int64_t blank, enum sample_type type)
{
    const double shift = sample_traits[type].min - sample_traits[hdu->type].min;
    return (int64_t)((uint64_t)blank +
                     (type == U64 ? UINT64_C(1) << 63 : (uint64_t)(int64_t)shift));
}

static struct raster *make_physical(const struct hdu *hdu, struct raster *raster)
{
    struct affine scaling = hdu_scaling(hdu);
    const enum sample_type type = shifted_type(raster->image.type, &scaling);
    int64_t blank = 0;
    const bool has_blank = !sample_traits[type].is_float && hdu_blank(hdu, &blank);
    if (type == F64 && shifted_type(hdu->type, &scaling) == U64)
        scaling.after = 0; /* see hdu_tiles */
    if (type != raster->image.type) {
        raster = raster_other_sign(raster);
        blank = shift_blank(hdu, blank, type);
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

/* The value that marks holes in integers of this type. NaN if there is none that they can have. */
static double read_mark(const struct hdu *hdu, enum sample_type type)
{
    int64_t blank;
    if (!hdu_blank(hdu, &blank) && !(hdu->is_tiled && cards_integer(hdu->cards, "ZBLANK", &blank)))
        return NAN;
    if (!type_holds(hdu->type, (double)blank))
        return NAN;
    blank = shift_blank(hdu, blank, type);
    return type == U64 ? (double)(uint64_t)blank : (double)blank;
}

/* The integers in their own type, where they are not scaled and one value can mark their holes. */
static struct raster *make_marked(const struct hdu *hdu, struct raster *raster)
{
    const struct affine scaling = hdu_scaling(hdu);
    const enum sample_type type = shifted_type(hdu->type, &scaling);
    const bool is_scaled = type == hdu->type && (scaling.times != 1 || scaling.after != 0);
    const double mark = sample_traits[type].is_float || is_scaled ? NAN : read_mark(hdu, type);
    const bool is_wide = sample_traits[type].size == 8;
    if (isnan(mark))
        return make_physical(hdu, raster);
    if (raster->image.type != hdu->type) {
        raster = make_physical(hdu, raster);
        const bool stays_real = is_wide || cards_match(hdu->cards, "ZQUANTIZ ZSCALE ");
        return stays_real ? raster : raster_integers(raster, type, mark);
    }
    if (type != hdu->type)
        raster = raster_other_sign(raster);
    if (raster) {
        raster->image.holes = HOLES_MARKED;
        raster->image.nodata = mark;
    }
    return raster;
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
                          uint64_t first, bool marks)
{
    struct image stored = *image;
    stored.type = hdu->type;
    struct raster *raster = stored_raster(hdu, pool, &stored, first);
    if (!raster)
        return NULL;
    return marks ? make_marked(hdu, raster) : make_physical(hdu, raster);
}
