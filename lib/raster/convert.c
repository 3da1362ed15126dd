#include "raster/convert.h"

#include "raster/order.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static bool apply_swap(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)from;
    kernels()->swap(to, sample_traits[raster->image.type].size, count * raster->image.channels);
    return true;
}

struct raster *raster_byte_order(struct raster *raster, enum byte_order order)
{
    if (!raster || raster->image.byte_order == order)
        return raster;
    if (sample_traits[raster->image.type].size > 1)
        raster = raster_pointwise(raster, sizeof *raster, apply_swap);
    /* Single bytes are given the order too, since a later stage may widen them. */
    if (raster)
        raster->image.byte_order = order;
    return raster;
}

struct conversion {
    struct raster raster;
    bool has_affine, has_blank;
    struct affine affine;
    int64_t blank;
    uint64_t out_of_range;
    bool rounded; /* an integer, or a double that is watched, did not survive as a float */
    bool for_pfm; /* the tool has -keep, so doubles are watched, and the note names it */
};

/* Looks at the integers themselves: a double may already have rounded them. */
static bool any_over_24_bits(const uint64_t *from, const double *values, bool is_signed,
                             size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t magnitude = is_signed && from[i] >> 63 ? ~from[i] + 1 : from[i];
        if (magnitude && !isnan(values[i]) && magnitude >> trailing_zeros(magnitude) >> 24)
            return true;
    }
    return false;
}

static bool any_rounded(const float *floats, const double *values, size_t count)
{
    size_t rounded = 0;
    for (size_t i = 0; i < count; i++)
        rounded += floats[i] < values[i] || floats[i] > values[i];
    return rounded != 0;
}

/* Through a double, a 64-bit integer would be rounded twice. NaN marks a blank, and stays. */
static void round_directly(float *to, const uint64_t *from, bool is_signed, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isnan(to[i]))
            to[i] = is_signed ? (float)(int64_t)from[i] : (float)from[i];
}

static void convert_run(struct conversion *c, void *to, const void *from, size_t count)
{
    const struct image *image = &c->raster.image;
    const enum sample_type type = c->raster.input->image.type;
    const bool is_watched = image->whole || (c->for_pfm && !image->worked_out);
    const bool watch = is_watched && image->type == F32 && !c->rounded;
    double values[SAMPLE_RUN];
    samples_to_double(values, from, type, count);
    if (c->has_blank && (type == I64 || type == U64)) {
        for (size_t i = 0; i < count; i++)
            values[i] = ((const int64_t *)from)[i] == c->blank ? NAN : values[i];
    } else if (c->has_blank) {
        const double blank = (double)c->blank;
        for (size_t i = 0; i < count; i++)
            values[i] = values[i] == blank ? NAN : values[i];
    }
    if (c->has_affine) {
        const struct affine a = c->affine;
        for (size_t i = 0; i < count; i++)
            values[i] = (values[i] + a.before) * a.times + a.after;
    } else if (watch && (type == I64 || type == U64)) {
        c->rounded = any_over_24_bits(from, values, type == I64, count);
    }
    c->out_of_range += samples_from_double(to, image->type, values, count);
    if (image->type == F32 && !c->has_affine && (type == I64 || type == U64))
        round_directly(to, from, type == I64, count);
    if (watch && any_rounded(to, values, count))
        c->rounded = true;
}

static bool apply_conversion(struct raster *raster, void *to, const void *from, size_t count)
{
    struct conversion *c = (struct conversion *)raster;
    const enum sample_type in = raster->input->image.type, out = raster->image.type;
    count *= raster->image.channels;
    if (out == F32 && sample_traits[in].fits_float && !c->has_blank) {
        if (in != F32) {
            samples_to_float(to, from, in, count);
            from = to;
        }
        if (c->has_affine)
            c->out_of_range += kernels()->affine(to, from, count, &c->affine);
        return true;
    }
    for (size_t done = 0; done < count; done += SAMPLE_RUN)
        convert_run(c, (uint8_t *)to + done * sample_traits[out].size,
                    (const uint8_t *)from + done * sample_traits[in].size,
                    at_most(count - done, SAMPLE_RUN));
    return true;
}

static void note_losses(struct raster *raster)
{
    const struct conversion *c = (struct conversion *)raster;
    const struct sample_traits *type = &sample_traits[raster->image.type];
    if (type->is_float && (c->out_of_range || c->rounded))
        report_note(raster_report(raster), "precision lost: 32-bit floats cannot hold %s%s",
                    c->out_of_range       ? "values beyond 3.4e38, which overflow to infinity"
                    : raster->image.whole ? "every integer beyond 16777216, so some were rounded"
                                          : "all the digits of these 64-bit ones",
                    c->for_pfm ? "; -keep keeps them" : "");
    else if (c->out_of_range)
        report_note(raster_report(raster),
                    "clamped %" PRIu64 " sample%s to the range of %s, %.0f to %.0f (NaN gives 0)",
                    c->out_of_range, plural(c->out_of_range), type->name, type->min, type->max);
}

static bool is_whole(double value)
{
    return fabs(value) >= 0x1p52 || value == (double)(int64_t)value;
}

struct raster *raster_affine(struct raster *raster, const struct affine *affine,
                             const int64_t *blank, enum sample_type type)
{
    struct conversion *c =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *c, apply_conversion);
    if (!c)
        return NULL;
    struct image *image = &c->raster.image;
    image->whole |= !sample_traits[image->type].is_float;
    image->type = type;
    image->byte_order = host_order();
    if (affine) {
        c->has_affine = true;
        c->affine = *affine;
        image->worked_out = true;
        image->whole &= affine->times == 1 && is_whole(affine->before + affine->after);
    }
    c->has_blank = blank != NULL;
    c->blank = blank ? *blank : 0;
    c->raster.done = note_losses;
    return &c->raster;
}

struct raster *raster_cast(struct raster *raster, enum sample_type type)
{
    /* A stage that computes in double can as well be the one to narrow its results. */
    if (raster && raster->apply == apply_conversion && raster->image.type == F64 && type == F32 &&
        !raster->block)
        raster->image.type = F32;
    return raster && raster->image.type == type ? raster_byte_order(raster, host_order())
                                                : raster_affine(raster, NULL, NULL, type);
}

/* Programs print the largest float, their usual mark for no data, rounded or cut to few digits. */
static bool spells_largest_float(double magnitude)
{
    if (magnitude == 3.402824e38) /* its shortest spelling, 3.4028235e38, rounded again */
        return true;
    for (int digits = 6; digits <= DBL_DECIMAL_DIG && fabs(magnitude / FLT_MAX - 1) < 1e-5;
         digits++) {
        char rounded[32], cut[32];
        snprintf(rounded, sizeof rounded, "%.*e", digits - 1, FLT_MAX);
        snprintf(cut, sizeof cut, "%.*se38", digits + 1, "3.4028234663852885");
        if (magnitude == strtod(rounded, NULL) || magnitude == strtod(cut, NULL))
            return true;
    }
    return false;
}

double nodata_meant(double nodata)
{
    return spells_largest_float(fabs(nodata)) ? copysign(FLT_MAX, nodata) : nodata;
}

struct masking {
    struct raster raster;
    double nodata, meant; /* the same, unless one spells the other */
};

static inline void mask_samples(void *samples, const struct masking *masking, size_t first,
                                size_t step, size_t total)
{
    const double nodata = masking->nodata, meant = masking->meant;
    float *floats = samples;
    double *doubles = samples;
    if (masking->raster.image.type == F32)
        for (size_t i = first; i < total; i += step)
            floats[i] =
                ((floats[i] == (float)nodata) | (floats[i] == (float)meant)) ? NAN : floats[i];
    else
        for (size_t i = first; i < total; i += step)
            doubles[i] = ((doubles[i] == nodata) | (doubles[i] == meant)) ? NAN : doubles[i];
}

static bool apply_masking(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)from;
    const struct masking *masking = (struct masking *)raster;
    const size_t channels = raster->image.channels, total = count * channels;
    if (!raster->image.alpha)
        mask_samples(to, masking, 0, 1, total);
    for (size_t colour = 0; raster->image.alpha && colour < channels - 1; colour++)
        mask_samples(to, masking, colour, channels, total);
    return true;
}

static struct raster *mask(struct raster *real, double nodata)
{
    struct masking *masking = raster_pointwise(real, sizeof *masking, apply_masking);
    if (!masking)
        return NULL;
    masking->nodata = nodata;
    masking->meant = nodata_meant(nodata);
    struct image *image = &masking->raster.image;
    if (image->holes == HOLES_ARE_NAN)
        image->nodata = masking->meant;
    image->holes = HOLES_WERE_MARKED;
    return &masking->raster;
}

struct raster *raster_real(struct raster *raster, const double *nodata)
{
    if (raster)
        raster = raster_cast(raster, sample_traits[raster->image.type].fits_float ? F32 : F64);
    if (raster && raster->image.holes == HOLES_MARKED && isnan(raster->image.nodata))
        raster->image.holes = HOLES_WERE_MARKED;
    if (raster && raster->image.holes == HOLES_MARKED)
        raster = mask(raster, raster->image.nodata);
    return nodata ? mask(raster, *nodata) : raster;
}

struct raster *raster_marked(struct raster *raster, const double *nodata)
{
    if (!raster || !nodata)
        return raster;
    struct image *image = &raster->image;
    const double meant = image->type == F32 ? (float)nodata_meant(*nodata) : nodata_meant(*nodata);
    if (image->holes == HOLES_MARKED)
        return image->nodata == meant ? raster : raster_real(raster, nodata);
    if (type_holds(image->type, meant)) {
        image->holes = HOLES_MARKED;
        image->nodata = meant;
    }
    return raster;
}

struct raster *raster_with_room_for_holes(struct raster *raster)
{
    if (raster && raster->image.holes == HOLES_MARKED && raster->image.type != F16)
        return raster_byte_order(raster, host_order());
    return raster_real(raster, NULL);
}

/* The largest 64-bit integers have no double, and stand for the power of two above them. */
static void store_mark(void *to, enum sample_type type, double mark)
{
    if (type != U64 && type != I64) {
        samples_from_double(to, type, &mark, 1);
        return;
    }
    const uint64_t most = type == U64 ? UINT64_MAX : INT64_MAX;
    const uint64_t bits = mark >= (double)most ? most
                          : mark < 0           ? (uint64_t)(int64_t)mark
                                               : (uint64_t)mark;
    memcpy(to, &bits, sizeof bits);
}

void fill_with_holes(void *to, const struct image *image, size_t count)
{
    const size_t size = sample_traits[image->type].size;
    uint64_t hole;
    store_mark(&hole, image->type, image->holes == HOLES_MARKED ? image->nodata : NAN);
    copy_strided(to, (ptrdiff_t)size, &hole, 0, size, count * image->channels);
    /* A mark does not count in alpha, which says that nothing is there in its own way. */
    if (image->alpha && image->holes == HOLES_MARKED)
        copy_strided((uint8_t *)to + (image->channels - 1) * size,
                     (ptrdiff_t)image_pixel_size(image), &(uint64_t){0}, 0, size, count);
}

struct raster *raster_narrowed_for_pfm(struct raster *raster)
{
    if (!raster || raster->image.type == F32)
        return raster;
    raster = raster_cast(raster, F32);
    if (raster && raster->apply == apply_conversion)
        ((struct conversion *)raster)->for_pfm = true;
    return raster;
}

struct raster *raster_as(struct raster *raster, enum sample_type type, enum byte_order byte_order,
                         enum row_order row_order)
{
    if (raster && raster->image.type != type)
        raster = raster_cast(raster, type);
    return raster_orient(raster_byte_order(raster, byte_order), row_order);
}

struct check {
    struct raster raster;
    const char *limit;
};

static bool apply_check(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)to;
    count *= raster->image.channels;
    uint8_t most8 = 0;
    uint16_t most16 = 0;
    if (raster->image.type == U8)
        for (const uint8_t *v = from; count; count--, v++)
            most8 = *v > most8 ? *v : most8;
    else
        for (const uint16_t *v = from; count; count--, v++)
            most16 = *v > most16 ? *v : most16;
    const unsigned most = most8 | most16;
    return most <= raster->image.maxval ||
           FAIL(raster_report(raster), "sample %u is above %s %" PRIu32, most,
                ((struct check *)raster)->limit, raster->image.maxval);
}

struct raster *raster_check_maxval(struct raster *raster, const char *limit)
{
    if (!raster || raster->image.maxval == sample_traits[raster->image.type].max)
        return raster;
    struct check *check =
        raster_pointwise(raster_byte_order(raster, host_order()), sizeof *check, apply_check);
    if (check)
        check->limit = limit;
    return (struct raster *)check;
}
