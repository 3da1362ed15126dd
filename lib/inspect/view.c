#include "inspect/view.h"

#include "compute/scale.h"
#include "inspect/flow.h"
#include "inspect/ticks.h"
#include "raster/spooled.h"
#include "text/escape.h"
#include "text/number.h"

#include <inttypes.h>
#include <math.h>

/* The caption, the bar, its labels and the shell's next prompt. */
enum { OTHER_LINES = 4, BAR_LEAST = 32 };

#define WHOLE_MOST (2 * MIB)

struct mapping view_mapping(const struct mapping *asked, const struct format *format,
                            const struct image *image)
{
    struct mapping mapping = *asked;
    const bool colour = image_colours(image) == 3;
    enum range_rule rule = RANGE_DEFAULT;
    if (format->range)
        rule = format->range;
    else if (colour && sample_traits[image->type].is_float && !image->whole && !image->maxval)
        mapping.curve.kind = mapping.curve.kind ? mapping.curve.kind : CURVE_SRGB;
    else if (!image->maxval)
        rule = RANGE_MINMAX;
    if (mapping.range.rule == RANGE_DEFAULT && mapping.factor == 0)
        mapping.range.rule = rule;
    return mapping;
}

const char *view_unit(const struct image *image)
{
    const struct channel first = image_channel(image, 0);
    return first.gain == 1 && first.offset == 0 ? image->unit : NULL;
}

/* Never larger than it is. */
static struct raster *fit(const struct terminal *terminal, struct raster *real)
{
    if (!real)
        return NULL;
    const double width = real->image.width, height = (double)real->image.height;
    const double lines = terminal->lines > OTHER_LINES ? terminal->lines - OTHER_LINES : 1;
    const double to_fit_across = terminal->columns / width;
    const double to_fit_down = terminal->lines ? 2 * lines / height : 1;
    const double scale = fmin(1, fmin(to_fit_across, to_fit_down));
    const double columns = round(width * scale);
    const double rows = round(height * scale * terminal_rows_per_line(terminal) / 2);
    return raster_scale(real, (uint32_t)fmax(1, columns), (uint32_t)fmax(1, rows), SCALE_BOXES);
}

struct ramp {
    struct raster raster;
    struct range range;
};

static bool read_ramp(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct range *range = &((struct ramp *)raster)->range;
    const uint32_t width = raster->image.width;
    for (size_t i = 0; i < count; i++) {
        const double t = (double)((first + i) % width) / fmax(1, width - 1);
        ((double *)to)[i] = t < 1 ? range->low + (range->high * t - range->low * t) : range->high;
    }
    return true;
}

static void write_label(struct sink *sink, const char *number, const char *unit)
{
    sink_text(sink, number);
    sink_text(sink, unit ? " " : "");
    write_escaped(sink, unit ? unit : "");
}

static void write_labels(const struct range *range, const char *unit, uint32_t width,
                         struct sink *sink)
{
    char low[NUMBER_TEXT_MAX], high[NUMBER_TEXT_MAX];
    ticks_label_end(low, range->low, range);
    ticks_label_end(high, range->high, range);
    const size_t used = strlen(low) + strlen(high) + (unit ? 2 * (strlen(unit) + 1) : 0);
    write_label(sink, low, unit);
    sink_repeat(sink, ' ', used < width ? width - used : 1);
    write_label(sink, high, unit);
    sink_text(sink, "\n");
}

static bool draw_bar(const struct terminal *terminal, const struct raster *picture,
                     const struct mapping *mapping, struct sink *sink)
{
    const uint32_t wish = picture->image.width > BAR_LEAST ? picture->image.width : BAR_LEAST;
    const struct image image = {.width = wish < terminal->columns ? wish : terminal->columns,
                                .height = terminal_rows_per_line(terminal),
                                .channels = 1,
                                .type = F64,
                                .byte_order = host_order(),
                                .row_order = ROWS_TOP_DOWN};
    struct report quiet = {0};
    struct pool pool = {&quiet, NULL};
    struct ramp *ramp = raster_new(&pool, sizeof *ramp, &image, read_ramp, true);
    if (ramp)
        ramp->range = mapping->range;
    struct raster *bar = map_apply((struct raster *)ramp, mapping);
    terminal_draw(terminal, bar, sink);
    pool_clear(&pool);
    if (quiet.failed)
        return FAIL(raster_report(picture), "%s", quiet.error);
    write_labels(&mapping->range, picture->image.unit, image.width, sink);
    return true;
}

static bool explain_flow(const struct range *range, const char *unit, struct sink *sink)
{
    char length[NUMBER_TEXT_MAX];
    ticks_label_end(length, range->high, range);
    sink_text(sink, "red is right, yellow down, blue left, violet up; full colour at ");
    write_label(sink, length, unit);
    sink_text(sink, "\n");
    return true;
}

static void write_caption(const struct reader *reader, struct sink *sink)
{
    const struct image *image = &reader->entry.image;
    write_escaped(sink, reader->report.subject);
    if (reader->number > 1)
        sink_print(sink, ", image %" PRIu64, reader->number);
    sink_print(sink, ": %" PRIu32 "x%" PRIu64 ", %" PRIu32 " channel%s, %s\n", image->width,
               image->height, image->channels, plural(image->channels),
               sample_traits[image->type].name);
}

bool view_show(const struct terminal *terminal, const struct reader *reader, struct raster *raster,
               struct mapping mapping, bool is_flow, struct sink *sink)
{
    mapping.maxval = UINT8_MAX;
    /* Characters show only brightness, which a palette would muddle. */
    if (terminal->colours == COLOURS_NONE)
        mapping.palette.count = 0;
    struct raster *real = is_flow ? flow_prepare(raster, &mapping) : map_prepare(raster, &mapping);
    struct raster *fitted = fit(terminal, real);
    struct raster *picture = is_flow ? flow_apply(fitted, &mapping) : map_apply(fitted, &mapping);
    /* A picture of a usual size is made whole first, so that bad input draws no part of one. */
    if (picture && image_size(&picture->image) <= WHOLE_MOST)
        picture = raster_copy(picture);
    if (!picture)
        return false;
    write_caption(reader, sink);
    if (!terminal_draw(terminal, picture, sink))
        return false;
    return is_flow ? explain_flow(&mapping.range, picture->image.unit, sink)
                   : draw_bar(terminal, picture, &mapping, sink);
}
