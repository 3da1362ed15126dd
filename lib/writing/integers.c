#include "writing/integers.h"

#include "image/description.h"
#include "io/cpu.h"
#include "raster/convert.h"
#include "raster/kernels.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

struct rounding {
    struct raster raster;
    double fill;
    uint64_t clamped, holes;
    uint64_t mistaken; /* valid samples that came out equal to the fill */
};

/* `first` is the number of the run's first sample in its block, which starts with a pixel. */
static void round_run(struct rounding *r, void *to, const void *from, size_t first, size_t count)
{
    const struct image *image = &r->raster.image;
    const bool fills = !isnan(r->fill);
    double values[SAMPLE_RUN], stored[SAMPLE_RUN];
    size_t holes = 0;
    samples_to_double(values, from, r->raster.input->image.type, count);
    for (size_t i = 0; i < count; i++) {
        const bool is_hole = !(fabs(values[i]) <= DBL_MAX);
        holes += is_hole;
        values[i] = is_hole && fills ? r->fill : values[i];
    }
    /* With no fill, the holes are among those that the type has no room for. */
    r->clamped += samples_from_double(to, image->type, values, count) - (fills ? 0 : holes);
    r->holes += holes;
    if (!fills)
        return;
    samples_to_double(stored, to, image->type, count);
    size_t equal = 0;
    for (size_t i = 0; i < count; i++)
        equal += stored[i] == r->fill;
    const size_t first_alpha = image->channels - 1 - first % image->channels;
    for (size_t i = first_alpha; image->alpha && i < count; i += image->channels)
        equal -= stored[i] == r->fill;
    r->mistaken += equal > holes ? equal - holes : 0;
}

/* As round_run, in one pass: floats hold all of a small type. `size` is a constant at each call. */
static inline void round_floats_to(struct rounding *r, void *restrict to, size_t size,
                                   const float *restrict from, size_t count)
{
    const struct sample_traits *traits = &sample_traits[r->raster.image.type];
    const float min = (float)traits->min, max = (float)traits->max;
    const bool fills = !isnan(r->fill);
    const int32_t fill = fills ? (int32_t)r->fill : INT32_MAX, filled = fills ? -1 : 0;
    uint32_t holes = 0, outside = 0, equal = 0;
    for (size_t i = 0; i < count; i++) {
        const float v = from[i], number = isnan(v) ? 0 : v;
        const float raised = number > min ? number : min, held = raised < max ? raised : max;
        const int32_t hole = -(int32_t) !(fabsf(v) <= FLT_MAX), swap = hole & filled;
        const float nudged = held + copysignf(UNDER_HALF_F, held);
        const int32_t level = (int32_t)nudged;
        const int32_t stored = (level & ~swap) | (fill & swap);
        holes -= (uint32_t)hole;
        outside += !((v > min - 0.5F) & (v < max + 0.5F));
        equal += stored == fill;
        level_put(to, size == 1 ? U8 : U16, i, (unsigned)stored);
    }
    r->holes += holes;
    r->clamped += outside - holes;
    r->mistaken += fills ? equal - holes : 0;
}

static void round_floats(struct rounding *r, void *to, const float *from, size_t count)
{
    if (sample_traits[r->raster.image.type].size == 1)
        round_floats_to(r, to, 1, from, count);
    else
        round_floats_to(r, to, 2, from, count);
}
AVX2_TWIN(void, round_floats, (struct rounding * r, void *to, const float *from, size_t count),
          round_floats(r, to, from, count))

static bool apply_rounding(struct raster *raster, void *to, const void *from, size_t count)
{
    const size_t out = sample_traits[raster->image.type].size;
    const size_t in = sample_traits[raster->input->image.type].size;
    count *= raster->image.channels;
    if (raster->input->image.type == F32 && out <= 2 && !raster->image.alpha) {
        FASTEST(round_floats)((struct rounding *)raster, to, from, count);
        return true;
    }
    for (size_t done = 0; done < count; done += SAMPLE_RUN)
        round_run((struct rounding *)raster, (uint8_t *)to + done * out,
                  (const uint8_t *)from + done * in, done, at_most(count - done, SAMPLE_RUN));
    return true;
}

static void note_losses(struct raster *raster)
{
    const struct rounding *r = (struct rounding *)raster;
    const struct sample_traits *type = &sample_traits[raster->image.type];
    struct report *report = raster_report(raster);
    if (r->clamped)
        report_note(report, "clamped %" PRIu64 " sample%s to the range of %s, %.0f to %.0f",
                    r->clamped, plural(r->clamped), type->name, type->min, type->max);
    if (r->holes && isnan(r->fill))
        report_note(report,
                    "%s has no NaN, so %" PRIu64
                    " hole%s became 0, or a limit if infinite; -fill=V marks them as no data",
                    type->name, r->holes, plural(r->holes));
    if (r->mistaken)
        report_note(report,
                    "%" PRIu64 " valid sample%s came out as %.0f, which marks holes; -fill=V sets "
                    "another mark",
                    r->mistaken, plural(r->mistaken), r->fill);
}

struct raster *raster_integers(struct raster *raster, enum sample_type type, double fill)
{
    struct rounding *r = raster_pointwise(raster_real(raster, NULL), sizeof *r, apply_rounding);
    if (!r)
        return NULL;
    struct image *image = &r->raster.image;
    image->type = type;
    image->holes = isnan(fill) ? HOLES_ARE_NAN : HOLES_MARKED;
    image->nodata = isnan(fill) ? 0 : fill;
    if (type != level_type(image->maxval) || image->maxval != sample_traits[type].max)
        image->maxval = 0;
    r->fill = fill;
    r->raster.done = note_losses;
    return image_note_computed(image, r->raster.pool) ? &r->raster : NULL;
}
