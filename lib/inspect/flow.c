#include "inspect/flow.h"

#include "raster/convert.h"
#include "raster/order.h"

#include <inttypes.h>
#include <math.h>

/* By Middlebury's rule, a component beyond this stands for an unknown motion. */
#define UNKNOWN_ABOVE 1e9

#define PI 3.14159265358979323846

enum { HUES = 55 };

/* From each of red, yellow, green, cyan, blue and magenta to the next, one component moves. */
static struct colour hue_at(unsigned index)
{
    static const struct {
        unsigned steps, moving;
        struct colour start;
    } arcs[] = {{15, 1, {{255, 0, 0}}},   {6, 0, {{255, 255, 0}}}, {4, 2, {{0, 255, 0}}},
                {11, 1, {{0, 255, 255}}}, {13, 0, {{0, 0, 255}}},  {6, 2, {{255, 0, 255}}}};
    size_t arc = 0;
    for (index %= HUES; index >= arcs[arc].steps; arc++)
        index -= arcs[arc].steps;
    struct colour hue = arcs[arc].start;
    uint16_t *moving = &hue.rgb[arcs[arc].moving];
    const unsigned moved = 255 * index / arcs[arc].steps;
    *moving = (uint16_t)(*moving ? 255 - moved : moved);
    return hue;
}

static double length_of(double u, double v)
{
    return sqrt(u * u + v * v);
}

/* A motion that is longer than the range has its hue, darkened. */
static struct colour colour_of(double u, double v, double share, uint32_t maxval)
{
    const double place = (atan2(-v, -u) / PI + 1) / 2 * (HUES - 1), past = place - floor(place);
    const struct colour below = hue_at((unsigned)place), above = hue_at((unsigned)place + 1);
    struct colour colour;
    for (size_t i = 0; i < 3; i++) {
        const double full = (below.rgb[i] + past * (above.rgb[i] - below.rgb[i])) / 255;
        const double mixed = share <= 1 ? 1 - share * (1 - full) : 0.75 * full;
        colour.rgb[i] = (uint16_t)(mixed * maxval + 1e-9);
    }
    return colour;
}

struct colour flow_colour(double u, double v, uint32_t maxval)
{
    return colour_of(u, v, length_of(u, v), maxval);
}

static bool apply_unknowns(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct image *in = &raster->input->image;
    double *motion = to;
    for (size_t i = 0; i < count; i++) {
        const double u = real_at(from, in->type, i * in->channels);
        const double v = real_at(from, in->type, i * in->channels + 1);
        const bool is_known = fabs(u) <= UNKNOWN_ABOVE && fabs(v) <= UNKNOWN_ABOVE;
        motion[2 * i] = is_known ? u : NAN;
        motion[2 * i + 1] = is_known ? v : NAN;
    }
    return true;
}

static bool apply_lengths(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster;
    const double *motion = from;
    for (size_t i = 0; i < count; i++)
        ((double *)to)[i] = length_of(motion[2 * i], motion[2 * i + 1]);
    return true;
}

static struct raster *with_doubles(struct raster *input, uint32_t channels, raster_apply_fn *apply)
{
    struct raster *raster = raster_pointwise(input, sizeof *raster, apply);
    if (!raster)
        return NULL;
    raster->image.type = F64;
    raster->image.channels = channels;
    raster->image.alpha = raster->image.spare = false;
    return image_check_row(&raster->image, raster_report(raster)) ? raster : NULL;
}

/* Only the long end of the lengths is left out, so the central share is one twice as far out. */
static bool find_length(struct range *range, struct raster *motions)
{
    struct range lengths = {.rule = RANGE_MINMAX};
    if (range->rule == RANGE_PERCENT)
        lengths = (struct range){RANGE_PERCENT, .percent = fabs(2 * range->percent - 100)};
    if (!range_find(&lengths, with_doubles(motions, 1, apply_lengths)))
        return false;
    range->high = range->rule == RANGE_PERCENT && range->percent < 50 ? lengths.low : lengths.high;
    return true;
}

struct raster *flow_prepare(struct raster *raster, struct mapping *mapping)
{
    if (!raster)
        return NULL;
    const uint32_t channels = raster->image.channels;
    if (channels != 2 && channels != 3) {
        report_error(raster_report(raster),
                     "flow has two channels, or a third to ignore, but this image has %" PRIu32
                     "%s",
                     channels, channels > 3 ? "; -channel=U,V picks two" : "");
        return NULL;
    }
    struct range *range = &mapping->range;
    mapping->maxval = mapping->maxval ? mapping->maxval : UINT8_MAX;
    raster->image.alpha = false; /* so that -nodata marks the second channel too */
    raster = raster_real(raster, mapping->nodata);
    if (range->rule == RANGE_DEFAULT)
        range->rule = RANGE_MINMAX;
    if (range->rule != RANGE_GIVEN)
        raster = raster_rewindable(raster);
    raster = with_doubles(raster, 2, apply_unknowns);
    if (range->rule == RANGE_GIVEN)
        range->high = fmax(fabs(range->low), fabs(range->high));
    else if (!raster || !find_length(range, raster))
        return NULL;
    range->low = 0;
    return raster;
}

struct wheel {
    struct raster raster;
    double full_length;
    struct colour unknown;
};

static bool apply_wheel(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct wheel *wheel = (struct wheel *)raster;
    const struct image *image = &raster->image;
    const enum sample_type type = raster->input->image.type;
    for (size_t i = 0; i < count; i++) {
        const double u = real_at(from, type, 2 * i), v = real_at(from, type, 2 * i + 1);
        const double length = length_of(u, v);
        const double share = length > 0 ? length / wheel->full_length : 0;
        const struct colour colour =
            isnan(length) ? wheel->unknown : colour_of(u, v, share, image->maxval);
        for (size_t c = 0; c < 3; c++)
            level_put(to, image->type, 3 * i + c, colour.rgb[c]);
    }
    return true;
}

struct raster *flow_apply(struct raster *real, const struct mapping *prepared)
{
    struct wheel *wheel = raster_pointwise(real, sizeof *wheel, apply_wheel);
    if (!wheel)
        return NULL;
    wheel->full_length = prepared->range.high;
    wheel->unknown = colour_scaled(prepared->invalid ? *prepared->invalid : 0, prepared->maxval);
    struct image *image = &wheel->raster.image;
    image->channels = 3;
    image->maxval = prepared->maxval;
    image->type = level_type(image->maxval);
    image->tupltype = image_usual_tupltype(image);
    return &wheel->raster;
}
