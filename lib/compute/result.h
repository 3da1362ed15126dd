/* What the stages that work out new samples have in common: the form and meaning of the result. */
#ifndef COMPUTE_RESULT_H
#define COMPUTE_RESULT_H

#include "image/description.h"
#include "io/cpu.h"
#include "raster/sample.h"

#include <float.h>
#include <math.h>

/* What the writer will want, so that no stage need follow. */
struct result_form {
    bool keeps; /* it takes any channels, and doubles; else it is PFM's */
    enum row_order row_order;
};

static inline enum sample_type result_type(struct result_form form, bool has_doubles)
{
    return form.keeps && has_doubles ? F64 : F32;
}

/* Whether image_inherit would give a result the place of `image` in place of that of `first`. */
static inline bool has_better_place(const struct image *image, const struct image *first)
{
    const struct place *old = &description_of(first)->place;
    return !place_has_coordinates(old) && description_of(image)->place.kind > old->kind;
}

/* How a result's values stand to those of its input. */
enum quantity {
    QUANTITY_SAME,   /* such as a mean or an extreme */
    QUANTITY_SUM,    /* of any number of samples, which no one offset fits */
    QUANTITY_SPREAD, /* a distance between samples */
    QUANTITY_NEW
};

/*
 * Marks the image as computed, once its type and channels are set, and drops whatever is no longer
 * true of its unit, gains, offsets and maxval.
 */
bool result_describe(struct image *image, enum quantity quantity, struct pool *pool);

/* Says that a kept sum loses its offsets, if the image has any. */
void result_note_offsets(const struct image *image, struct report *report);

/* For a stage that mixes neighbours, and with them the colours of a raw frame. */
bool result_drop_bayer(struct image *image, struct pool *pool);

static inline bool is_valid(double v)
{
    return fabs(v) <= DBL_MAX;
}

/* Of an F32 or F64 array. */
static inline bool all_valid(const void *samples, enum sample_type type, size_t count)
{
    int bad_floats = 0;
    uint64_t bad_doubles = 0;
    if (type == F32)
        for (size_t i = 0; i < count; i++)
            bad_floats |= !(fabsf(((const float *)samples)[i]) <= FLT_MAX);
    else
        for (size_t i = 0; i < count; i++)
            bad_doubles += is_valid(((const double *)samples)[i]) ? 0U : 1U;
    return !bad_floats && !bad_doubles;
}

/* Takes every `step`th sample of an F32 or F64 array. */
void widen(double *restrict to, const void *from, enum sample_type type, size_t step, size_t count);

/* What was lost in storing results as floats. */
struct losses {
    bool watches_integers; /* given: whether to look for `rounded` */
    bool overflowed;
    bool rounded; /* a result beyond 2^24 lost whole units */
};

/* To F32 or F64. CPUs differ in the NaN that they make, so all become one. */
void result_store(void *to, enum sample_type type, const double *from, size_t count,
                  struct losses *losses);

/* `keep_helps` is whether the result would be F64 if it were kept. */
void result_note_losses(const struct losses *losses, bool keep_helps, struct report *report);

#endif
