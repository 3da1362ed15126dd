#include "mapping/map.h"

#include "mapping/temperature.h"
#include "mapping/tone.h"
#include "raster/convert.h"
#include "raster/order.h"
#include "raster/stats.h"

#include <inttypes.h>
#include <math.h>

struct mapper {
    struct raster raster;
    struct mapping mapping;
    struct tone tone, opacity;
    const struct colour *colours; /* by level, under a palette */
    struct colour invalid;
    bool paints, inverted, surveys;
    bool rounds; /* the samples are levels already, so any clipping deserves a note */
    struct survey survey;
};

static void tone_colours(struct mapper *m, void *to, const void *from, size_t count)
{
    const enum sample_type type = m->raster.input->image.type;
    if (m->surveys)
        survey_add(&m->survey, from, type, count);
    tone_apply(&m->tone, to, from, type, count);
    /* The infinities keep their levels when the range is turned round. */
    for (size_t i = 0; m->inverted && i < count; i++)
        if (isinf(real_at(from, type, i)))
            level_put(to, m->raster.image.type, i, real_at(from, type, i) > 0 ? m->tone.maxval : 0);
}

/* One level out for each sample in. */
static bool apply_direct(struct raster *raster, void *to, const void *from, size_t count)
{
    const size_t in = sample_traits[raster->input->image.type].size;
    const size_t out = sample_traits[raster->image.type].size;
    count *= raster->image.channels;
    for (size_t done = 0; done < count; done += TONE_RUN)
        tone_colours((struct mapper *)raster, (uint8_t *)to + done * out,
                     (const uint8_t *)from + done * in, at_most(count - done, TONE_RUN));
    return true;
}

/* The type is a constant at each call, so that the loops come out tight. */
static inline void spread_levels(const struct mapper *m, void *to, const void *levels,
                                 enum sample_type type, size_t count)
{
    const size_t step = m->raster.image.channels, colours = image_colours(&m->raster.image);
    const size_t given = image_colours(&m->raster.input->image);
    const struct colour *palette = m->colours;
    if (palette)
        for (size_t i = 0; i < count; i++) {
            const struct colour colour = palette[level_at(levels, type, i)];
            level_put(to, type, i * step, colour.rgb[0]);
            level_put(to, type, i * step + 1, colour.rgb[1]);
            level_put(to, type, i * step + 2, colour.rgb[2]);
        }
    else
        for (size_t c = 0; c < colours; c++)
            for (size_t i = 0; i < count; i++)
                level_put(to, type, i * step + c, level_at(levels, type, i * given + c % given));
}

/* The usual case of a palette. One store takes two pixels, and the next overwrites its rest. */
static void colour_bytes(uint8_t *restrict to, const uint8_t *levels, size_t count,
                         const uint32_t *packed)
{
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + 2 < count; i += 2)
        store64(to + 3 * i, false, packed[levels[i]] | (uint64_t)packed[levels[i + 1]] << 24);
    for (; i < count; i++)
        store_uint(to + 3 * i, 3, false, packed[levels[i]]);
}

static void paint_invalid(const struct mapper *m, void *to, const void *values, size_t count)
{
    const struct image *in = &m->raster.input->image, *out = &m->raster.image;
    const size_t given = image_colours(in);
    struct survey survey = survey_start(-INFINITY, INFINITY);
    survey_add(&survey, values, in->type, count * given);
    for (size_t i = 0; survey.valid < count * given && i < count * given; i++)
        if (!isfinite(real_at(values, in->type, i)))
            for (size_t c = 0; c < image_colours(out); c++)
                level_put(to, out->type, i / given * out->channels + c, m->invalid.rgb[c]);
}

/* A run of pixels with alpha, a palette or paint. They have at most 3 * SAMPLE_RUN colour samples.
 */
static void compose(struct mapper *m, uint8_t *to, const uint8_t *from, size_t count)
{
    const struct image *in = &m->raster.input->image, *out = &m->raster.image;
    const size_t sample = sample_traits[in->type].size, level = sample_traits[out->type].size;
    const size_t colour_size = image_colours(in) * sample;
    const ptrdiff_t in_step = (ptrdiff_t)image_pixel_size(in);
    union {
        float f32[3 * SAMPLE_RUN];
        double f64[3 * SAMPLE_RUN];
    } gathered;
    uint16_t levels[3 * SAMPLE_RUN];
    if (in->alpha) {
        copy_strided(&gathered, (ptrdiff_t)sample, from + colour_size, in_step, sample, count);
        tone_apply(&m->opacity, levels, &gathered, in->type, count);
        copy_strided(to + image_colours(out) * level, (ptrdiff_t)image_pixel_size(out), levels,
                     (ptrdiff_t)level, level, count);
        copy_strided(&gathered, (ptrdiff_t)colour_size, from, in_step, colour_size, count);
        from = (const uint8_t *)&gathered;
    }
    tone_colours(m, levels, from, count * image_colours(in));
    if (out->type == U8 && m->colours && !in->alpha)
        colour_bytes(to, (const uint8_t *)levels, count, m->mapping.tables->packed);
    else if (out->type == U8)
        spread_levels(m, to, levels, U8, count);
    else
        spread_levels(m, to, levels, U16, count);
    if (m->paints)
        paint_invalid(m, to, from, count);
}

static bool apply_composed(struct raster *raster, void *to, const void *from, size_t count)
{
    const size_t in = image_pixel_size(&raster->input->image);
    const size_t run = 3 * SAMPLE_RUN / image_colours(&raster->input->image);
    for (size_t done = 0; done < count; done += run)
        compose((struct mapper *)raster, (uint8_t *)to + done * image_pixel_size(&raster->image),
                (const uint8_t *)from + done * in, at_most(count - done, run));
    return true;
}

/* Whether the samples would meet the range if they were converted from kelvin to this unit. */
static bool meets_range_in(enum temperature_unit unit, const struct survey *s)
{
    const struct affine to = unit_from_kelvin(unit, false);
    const double low = (s->min + to.before) * to.times + to.after;
    const double high = (s->max + to.before) * to.times + to.after;
    return low <= s->high && high >= s->low;
}

/* Advice for a range that misses every sample, if it looks like one in another unit. */
static const char *unit_advice(const struct image *image, const struct survey *s)
{
    const bool may_be_kelvin =
        s->min > 200 && (meets_range_in(UNIT_CELSIUS, s) || meets_range_in(UNIT_FAHRENHEIT, s));
    const char *unit = image->unit ? image->unit : "";
    if (!strcmp(unit, "C") || !strcmp(unit, "F") || (!strcmp(unit, "K") && s->min > 100))
        return "; -unit says which unit the range is in";
    return !*unit && may_be_kelvin
               ? "; if they are kelvin, give -unit to the tool that read the thermal file"
               : "";
}

static void note_clipping(struct raster *raster)
{
    const struct mapper *m = (struct mapper *)raster;
    const struct survey *s = &m->survey;
    const struct range *range = &m->mapping.range;
    struct report *report = raster_report(raster);
    bool *first_fitted = &m->mapping.tables->first_fitted;
    report_detail(report, "range %.9g:%.9g, clipped %" PRIu64 " of %" PRIu64 " samples", range->low,
                  range->high, s->outside, s->valid);
    if (raster->image.number == 1)
        *first_fitted = !s->outside;
    if (!s->outside || range_needs_samples(range))
        return;
    if (m->mapping.factor > 0)
        report_note(report,
                    "-factor=%g clipped %" PRIu64 " sample%s: the data run from %.7g to %.7g, and "
                    "maxval %" PRIu32 " holds 0 to %.7g",
                    m->mapping.factor, s->outside, plural(s->outside), s->min, s->max,
                    m->tone.maxval, range->high);
    else if (range->rule == RANGE_DEFAULT && (m->rounds || s->outside > s->valid / 2))
        report_note(report,
                    "the default range 0:%g clipped %" PRIu64 " of %" PRIu64
                    " samples; the data run from %.7g to %.7g: try -range=minmax",
                    range->high, s->outside, s->valid, s->min, s->max);
    else if (s->outside == s->valid)
        report_note(report,
                    "-range=%g:%g misses every sample, so all are clipped: the data run from %.7g "
                    "to %.7g%s",
                    range->low, range->high, s->min, s->max, unit_advice(&raster->image, s));
    else if (*first_fitted)
        report_note(report,
                    "the range %g:%g held the first image, but clipped %" PRIu64
                    " sample%s of image %" PRIu64 ", whose data run from %.7g to %.7g",
                    range->low, range->high, s->outside, plural(s->outside), raster->image.number,
                    s->min, s->max);
}

/* The samples that are not clipped lie between these two, which the sample type can hold. */
static struct survey unclipped(const struct mapping *m, enum sample_type type)
{
    const double low = m->range.low, span = m->range.high - low;
    const double far = m->curve.kind == CURVE_REINHARD ? copysign(INFINITY, span)
                       : m->stops == 0                 ? m->range.high
                                                       : low + span / exp2(m->stops);
    const double least = low < far ? low : far, most = low < far ? far : low;
    return type == F32 ? survey_start((float)least, (float)most) : survey_start(least, most);
}

static void spread_palette(const struct palette *palette, uint32_t maxval,
                           struct map_tables *tables)
{
    palette_spread(palette, tables->colours, maxval);
    tables->maxval = maxval;
    for (size_t level = 0; maxval <= UINT8_MAX && level <= maxval; level++) {
        const uint16_t *rgb = tables->colours[level].rgb;
        tables->packed[level] = rgb[0] | (uint32_t)rgb[1] << 8 | (uint32_t)rgb[2] << 16;
    }
}

static bool make_tables(struct mapper *m)
{
    struct map_tables *tables = m->mapping.tables;
    struct pool *pool = map_tables_pool(tables, &m->raster);
    if (m->mapping.curve.kind > CURVE_LINEAR) {
        if (tables->curve != m->mapping.curve.kind || !tables->pieces)
            tables->pieces = curve_pieces(&m->mapping.curve, pool);
        tables->curve = m->mapping.curve.kind;
        if (!(m->tone.pieces = tables->pieces))
            return false;
    }
    if (m->mapping.palette.count) {
        if (!tables->colours)
            tables->colours = pool_bytes(pool, (UINT16_MAX + 1) * sizeof *tables->colours);
        if (!(m->colours = tables->colours))
            return false;
        if (tables->maxval != m->tone.maxval)
            spread_palette(&m->mapping.palette, m->tone.maxval, tables);
    }
    return true;
}

static void set_tones(struct mapper *m, const struct image *in)
{
    const struct mapping *mapping = &m->mapping;
    const double exposure = mapping->stops == 0 ? 1 : exp2(mapping->stops);
    m->tone = (struct tone){mapping->range.low, mapping->range.high, mapping->maxval * exposure,
                            mapping->maxval,    mapping->curve,      NULL,
                            in->maxval != 0};
    if (mapping->factor > 0) {
        m->tone.high = 1;
        m->tone.gain = mapping->factor * exposure;
        m->tone.exact = true;
    }
    m->opacity = (struct tone){
        .high = in->opaque, .gain = mapping->maxval, .maxval = mapping->maxval, .exact = in->whole};
    m->inverted = m->tone.high < m->tone.low;
}

/* The level of white in an image that can be taken as levels, which integers can; else 0. */
static uint32_t own_maxval(const struct image *image)
{
    const struct sample_traits *type = &sample_traits[image->type];
    if (image->maxval || type->is_float)
        return image->maxval;
    return type->size == 1 ? UINT8_MAX : UINT16_MAX;
}

static bool check_channels(const struct raster *real, const struct mapping *mapping)
{
    struct report *report = raster_report(real);
    const uint32_t colours = image_colours(&real->image);
    if (mapping->palette.count && colours != 1)
        return FAIL(report,
                    "-palette colours one channel, not %" PRIu32 "; pick one with -channel=N",
                    colours);
    if (colours != 1 && colours != 3 && (mapping->invalid || real->image.alpha))
        return FAIL(report,
                    "%s needs grey or RGB, not %" PRIu32 " channels; pick them with -channel",
                    mapping->invalid ? "-invalid" : "mapping an image with alpha", colours);
    return true;
}

struct raster *map_apply(struct raster *real, const struct mapping *prepared)
{
    if (!real || !check_channels(real, prepared))
        return NULL;
    const struct image *in = &real->image;
    const struct report *report = raster_report(real);
    const bool paints = prepared->palette.count || prepared->invalid;
    struct mapper *m =
        raster_pointwise(real, sizeof *m, paints || in->alpha ? apply_composed : apply_direct);
    if (!m)
        return NULL;
    m->mapping = *prepared;
    set_tones(m, in);
    m->paints = paints;
    m->rounds = (in->maxval || in->whole) && !map_changes_values(prepared);
    m->invalid = colour_scaled(prepared->invalid ? *prepared->invalid : 0, prepared->maxval);
    m->surveys = report->show && (!range_needs_samples(&prepared->range) || report->verbose);
    m->survey = unclipped(prepared, in->type);

    struct image *out = &m->raster.image;
    const uint16_t *paint = m->invalid.rgb;
    if (prepared->palette.count || paint[0] != paint[1] || paint[1] != paint[2])
        out->channels = 3U + in->alpha;
    out->opaque = out->maxval = prepared->maxval;
    out->type = level_type(out->maxval);
    out->tupltype = image_usual_tupltype(out);
    out->holes = HOLES_ARE_NAN;
    m->raster.done = note_clipping;
    return map_describe(out, prepared, real->pool) && make_tables(m) ? &m->raster : NULL;
}

uint32_t map_maxval(const struct mapping *mapping, const struct image *image)
{
    if (mapping->maxval)
        return mapping->maxval;
    const uint32_t own = map_changes_values(mapping) ? image->maxval : own_maxval(image);
    return own ? own : UINT8_MAX;
}

struct raster *map_prepare(struct raster *raster, struct mapping *mapping)
{
    if (!raster)
        return NULL;
    mapping->maxval = map_maxval(mapping, &raster->image);
    struct range *range = &mapping->range;
    if (range->rule == RANGE_DEFAULT) {
        const uint32_t own = own_maxval(&raster->image);
        const double white = own ? own : image_white(&raster->image);
        range->low = 0;
        range->high = mapping->factor > 0 ? mapping->maxval / mapping->factor : white;
    }
    raster = raster_real(raster, mapping->nodata);
    if (!range_needs_samples(range))
        return raster;
    raster = raster_rewindable(raster);
    return range_find(range, raster) ? raster : NULL;
}

bool map_keeps_levels(const struct mapping *mapping, const struct image *image)
{
    const uint32_t own = own_maxval(image);
    return own && !map_changes_values(mapping) && map_maxval(mapping, image) == own;
}

static bool needs_no_work(const struct mapping *mapping, const struct image *image)
{
    const uint32_t own = own_maxval(image);
    const bool paints = mapping->nodata || (mapping->invalid && image->holes == HOLES_MARKED);
    return map_keeps_levels(mapping, image) && image->type == level_type(own) && !paints &&
           (!image->alpha || image->opaque == own);
}

struct raster *map_raster(struct raster *raster, const struct mapping *mapping)
{
    if (raster && needs_no_work(mapping, &raster->image)) {
        struct image *image = &raster->image;
        if (!image->maxval && !image->tupltype)
            image->tupltype = image_usual_tupltype(image);
        image->maxval = own_maxval(image);
        return raster;
    }
    struct mapping prepared = *mapping;
    return map_apply(map_prepare(raster, &prepared), &prepared);
}
