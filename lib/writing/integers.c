#include "writing/integers.h"

#include "image/description.h"
#include "raster/convert.h"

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
        const bool is_hole = !(fabs(values[i]) <= 0x1.fffffffffffffp1023);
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

static bool apply_rounding(struct raster *raster, void *to, const void *from, size_t count)
{
    const size_t out = sample_traits[raster->image.type].size;
    const size_t in = sample_traits[raster->input->image.type].size;
    count *= raster->image.channels;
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
