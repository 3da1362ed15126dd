#include "mapping/tone.h"

#include "raster/sample.h"

#include <float.h>
#include <math.h>

/* Sets the line, and says whether float arithmetic along it stays well within a level. */
static bool as_line(const struct tone *tone, double gain, struct line *line)
{
    const double span = tone->high - tone->low;
    *line = (struct line){(float)tone->low, (float)span, (float)gain};
    return line->low == tone->low && fabs(tone->low) < 1e30 && fabs(span) <= FLT_MAX &&
           (line->span == span || fabs(span) > 1e-30);
}

/* (v - low) * gain / span, scaled so that no step overflows. */
struct wide_line {
    double shrink, low, span, gain;
};

static struct wide_line as_wide_line(const struct tone *tone, double gain)
{
    const double shrink = fabs(tone->low) > 1e200 || fabs(tone->high) > 1e200 ? 0x1p-128 : 1;
    return (struct wide_line){shrink, tone->low * shrink, tone->high * shrink - tone->low * shrink,
                              gain};
}

static inline double along(struct wide_line line, double v)
{
    return (v * line.shrink - line.low) * line.gain / line.span;
}

static inline void quantize_wide(void *to, enum sample_type level, const void *from,
                                 enum sample_type type, size_t count, const struct tone *tone)
{
    const struct wide_line line = as_wide_line(tone, tone->gain);
    const double top = tone->maxval;
    for (size_t i = 0; i < count; i++) {
        const double p = along(line, real_at(from, type, i)), positive = p > 0 ? p : 0;
        level_put(to, level, i,
                  (unsigned)(int32_t)((positive < top ? positive : top) + UNDER_HALF));
    }
}

static void apply_straight(const struct tone *tone, void *to, const void *from,
                           enum sample_type type, size_t count)
{
    const bool narrow = level_type(tone->maxval) == U8;
    struct line line;
    if (type == F32 && !tone->exact && as_line(tone, tone->gain, &line))
        kernels()->quantize(to, from, count, &line, tone->maxval);
    else if (type == F32)
        narrow ? quantize_wide(to, U8, from, F32, count, tone)
               : quantize_wide(to, U16, from, F32, count, tone);
    else
        narrow ? quantize_wide(to, U8, from, F64, count, tone)
               : quantize_wide(to, U16, from, F64, count, tone);
}

static void apply_curved(const struct tone *tone, void *to, const void *from, enum sample_type type,
                         size_t count)
{
    const double gain = tone->gain / tone->maxval;
    const struct wide_line wide = as_wide_line(tone, gain);
    float curved[TONE_RUN];
    const float *t = from;
    struct line line;
    if (type != F32 || !as_line(tone, gain, &line)) {
        for (size_t i = 0; i < count; i++)
            curved[i] = (float)along(wide, real_at(from, type, i));
        t = curved;
        line = (struct line){0, 1, 1};
    }
    if (kernels()->curve(curved, t, count, &line, tone->pieces))
        for (size_t i = 0; i < count; i++)
            if (isnan(curved[i]))
                curved[i] = (float)curve_at(&tone->curve, along(wide, real_at(from, type, i)));
    kernels()->quantize(to, curved, count, &(struct line){0, 1, (float)tone->maxval}, tone->maxval);
}

void tone_apply(const struct tone *tone, void *to, const void *from, enum sample_type type,
                size_t count)
{
    (tone->pieces ? apply_curved : apply_straight)(tone, to, from, type, count);
}
