#include "compute/result.h"

#include "io/cpu.h"

#include <float.h>
#include <math.h>

static bool has_offsets(const struct image *image)
{
    for (size_t i = 0; description_of(image)->channels && i < image->channels; i++)
        if (image_channel(image, i).offset != 0)
            return true;
    return false;
}

bool result_describe(struct image *image, enum quantity quantity, struct pool *pool)
{
    if (!image_note_computed(image, pool))
        return false;
    if (quantity == QUANTITY_SAME)
        return true;
    if (quantity == QUANTITY_SUM && has_offsets(image))
        quantity = QUANTITY_NEW;
    image->maxval = 0;
    image->opaque = 1;
    if (quantity == QUANTITY_NEW)
        image->unit = NULL;
    if (!description_of(image)->channels)
        return true;
    struct channel *channels =
        description_edit_channels(description_edit(image, pool), image, image->channels, pool);
    for (size_t i = 0; channels && i < image->channels; i++) {
        channels[i].offset = 0;
        if (quantity == QUANTITY_SPREAD)
            channels[i].gain = fabs(channels[i].gain);
        if (quantity == QUANTITY_NEW) {
            channels[i].gain = 1;
            channels[i].unit = NULL;
        }
    }
    return channels != NULL;
}

void result_note_offsets(const struct image *image, struct report *report)
{
    if (has_offsets(image))
        report_note(report, "dropped the scale, offset and unit, which do not hold for a sum of "
                            "stored values");
}

bool result_drop_bayer(struct image *image, struct pool *pool)
{
    if (!image->description)
        return true;
    struct description *description = description_edit(image, pool);
    if (description)
        description->bayer = (struct bayer){.remark = NULL};
    return description != NULL;
}

static void widen_each(double *restrict to, const void *from, enum sample_type type, size_t step,
                       size_t count)
{
    if (type == F32 && step == 1)
        for (size_t i = 0; i < count; i++)
            to[i] = ((const float *)from)[i];
    else if (step == 1)
        memcpy(to, from, count * sizeof *to);
    else
        for (size_t i = 0; i < count; i++)
            to[i] = real_at(from, type, i * step);
}
AVX2_TWIN(void, widen_each,
          (double *restrict to, const void *from, enum sample_type type, size_t step, size_t count),
          widen_each(to, from, type, step, count))

void widen(double *restrict to, const void *from, enum sample_type type, size_t step, size_t count)
{
    FASTEST(widen_each)(to, from, type, step, count);
}

static bool any_integer_rounded(const float *floats, const double *values, size_t count)
{
    int rounded = 0;
    for (size_t i = 0; i < count; i++)
        rounded |=
            (fabs(values[i]) > 0x1p24) & (fabs(values[i]) <= 0x1p64) & (floats[i] != values[i]);
    return rounded != 0;
}

static void narrow(float *restrict to, const double *from, size_t count, struct losses *losses)
{
    int invalid = 0, overflows = 0;
    for (size_t i = 0; i < count; i++) {
        to[i] = (float)from[i];
        invalid |= !(fabsf(to[i]) <= FLT_MAX);
    }
    if (losses->watches_integers && !losses->rounded)
        losses->rounded = any_integer_rounded(to, from, count);
    if (!invalid)
        return;
    for (size_t i = 0; i < count; i++) {
        overflows |= (fabsf(to[i]) > FLT_MAX) & (fabs(from[i]) <= DBL_MAX);
        to[i] = to[i] == to[i] ? to[i] : NAN;
    }
    losses->overflowed |= overflows != 0;
}
AVX2_TWIN(void, narrow,
          (float *restrict to, const double *from, size_t count, struct losses *losses),
          narrow(to, from, count, losses))

void result_store(void *to, enum sample_type type, const double *from, size_t count,
                  struct losses *losses)
{
    if (type == F32) {
        FASTEST(narrow)(to, from, count, losses);
        return;
    }
    double *doubles = to;
    for (size_t i = 0; i < count; i++)
        doubles[i] = from[i] == from[i] ? from[i] : NAN;
}

void result_note_losses(const struct losses *losses, bool keep_helps, struct report *report)
{
    const char *remedy = keep_helps ? "; -keep keeps them" : "";
    if (losses->overflowed)
        report_note(report,
                    "32-bit floats cannot hold results beyond 3.4e38, which overflow to infinity%s",
                    remedy);
    if (losses->rounded)
        report_note(report,
                    "precision lost: 32-bit floats cannot hold every integer beyond 16777216, so "
                    "some were rounded%s",
                    remedy);
}
