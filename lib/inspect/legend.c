#include "inspect/legend.h"

#include "inspect/flow.h"
#include "inspect/font.h"
#include "inspect/ticks.h"
#include "raster/channels.h"
#include "raster/order.h"
#include "raster/spooled.h"
#include "raster/stats.h"

#include <math.h>
#include <stdio.h>

/* The legend's height in pixels, and in digits; a digit's height in pixels. */
enum { HEIGHT_LEAST = 160, DIGITS_TALL = 36, SIZE_LEAST = 10, SIZE_MOST = 200 };
enum { UNIT_MAX = 80, ENLARGED_WIDTH_MOST = 640 };

#define HOLE_LABEL "no data"

/* In pixels, from the top and from the picture's right edge. Each length follows from `size`. */
struct layout {
    uint32_t size, line;
    uint32_t left, right, top,
        bottom; /* the bar's colours, or the wheel's; a frame lies around them */
    uint32_t swatch_top, swatch_bottom; /* likewise, for the colour of holes; 0 if there are none */
    uint32_t labels, unit_top;
    uint32_t width, height;
};

struct legend {
    struct raster raster;
    struct raster *picture;
    uint32_t zoom; /* how many times the picture is enlarged */
    bool is_flow;  /* it has a wheel in place of the bar, and `unit` gives that one's radius too */
    struct colour hole;
    struct layout layout;
    struct ticks ticks;
    char unit[UNIT_MAX];
    struct colour *colours; /* by level; NULL for grey */
    float *ink;             /* of one row */
};

static void set_unit(struct legend *legend, const char *unit, const struct range *range)
{
    const bool in_degrees = !strcmp(unit, "C") || !strcmp(unit, "F");
    char length[NUMBER_TEXT_MAX];
    ticks_label_end(length, range->high, range);
    if (legend->is_flow)
        snprintf(legend->unit, sizeof legend->unit, "rim: %s %s", length, *unit ? unit : "px");
    else
        snprintf(legend->unit, sizeof legend->unit, "%s%s", in_degrees ? "\xc2\xb0" : "", unit);
}

/* A picture of at most half the least legend's height is tiny, and grows to match that legend. */
static uint32_t zoom_for(const struct image *picture)
{
    if (picture->height > HEIGHT_LEAST / 2 || picture->width > ENLARGED_WIDTH_MOST)
        return 1;
    return (uint32_t)at_most(divide_up(HEIGHT_LEAST, picture->height),
                             ENLARGED_WIDTH_MOST / picture->width);
}

static void lay_out_bar(struct layout *l, const struct image *picture, bool has_unit)
{
    /* Beside a narrow strip, a legend of the full height would dwarf it. */
    const double tallest = fmin((double)picture->height, 4.0 * picture->width);
    l->height = (uint32_t)fmax(tallest, HEIGHT_LEAST);
    l->size = (uint32_t)fmin(fmax(l->height / (double)DIGITS_TALL, SIZE_LEAST), SIZE_MOST);
    l->line = (l->size + 6) / 12;
    l->left = l->size * 5 / 4;
    l->right = l->left + l->size * 3 / 2;
    l->labels = l->right + l->line + l->size * 4 / 5;
    l->unit_top = l->size / 2;
    l->top = has_unit ? l->size * 11 / 4 : l->size;
    l->bottom = l->height - l->size;
}

static void lay_out_wheel(struct layout *l)
{
    l->right = l->left + 8 * l->size;
    l->bottom = l->top + 8 * l->size;
}

/* It lies under the wheel, or takes its room from the foot of the bar. */
static void lay_out_swatch(struct layout *l, bool is_flow)
{
    const uint32_t side = l->size * 3 / 2, gap = l->size * 3 / 2;
    if (!is_flow)
        l->bottom -= side + gap;
    l->swatch_top = l->bottom + gap;
    l->swatch_bottom = l->swatch_top + side;
}

/* There is room for most labels anyway, so that the frames of a film seldom differ in width. */
static uint32_t width_needed(const struct legend *legend)
{
    const struct layout *l = &legend->layout;
    uint32_t widest = font_width("00.0", l->size);
    if (l->swatch_top)
        widest = font_width(HOLE_LABEL, l->size);
    for (size_t i = 0; i < legend->ticks.count; i++) {
        const uint32_t width = font_width(legend->ticks.at[i].label, l->size);
        widest = width > widest ? width : widest;
    }
    const uint32_t unit_end = l->left + font_width(legend->unit, l->size);
    const uint32_t end = l->labels + widest > unit_end ? l->labels + widest : unit_end;
    return (end > l->right + l->size / 2 ? end : l->right + l->size / 2) + l->size / 2;
}

static void draw_rule(float *ink, uint32_t from, uint32_t to)
{
    for (uint32_t x = from; x < to; x++)
        ink[x] = 1;
}

static void draw_frame(float *ink, const struct layout *l, int64_t top, int64_t bottom, int64_t y)
{
    const uint32_t right = l->left + l->size * 3 / 2;
    if (y >= top - l->line && y < bottom + l->line) {
        const bool is_end = y < top || y >= bottom;
        draw_rule(ink, l->left - l->line, is_end ? right : l->left);
        draw_rule(ink, right, right + l->line);
    }
}

static void draw_row(const struct legend *legend, int64_t y)
{
    const struct layout *l = &legend->layout;
    const int64_t line = l->line, top = l->top, bottom = l->bottom;
    float *ink = memset(legend->ink, 0, l->width * sizeof *ink);
    font_draw_row(ink + l->left, legend->unit, l->size, y - l->unit_top);
    if (!legend->is_flow)
        draw_frame(ink, l, top, bottom, y);
    if (l->swatch_top) {
        draw_frame(ink, l, l->swatch_top, l->swatch_bottom, y);
        font_draw_row(ink + l->labels, HOLE_LABEL, l->size, y - l->swatch_top - l->size / 4);
    }
    for (size_t i = 0; i < legend->ticks.count; i++) {
        const struct tick *tick = &legend->ticks.at[i];
        /* A tick at either end goes on from the frame, and any other from its own colour. */
        const int64_t middle = bottom - 1 - llround(tick->place * (double)(bottom - 1 - top));
        const int64_t first = middle == top          ? top - line
                              : middle == bottom - 1 ? bottom
                                                     : middle - line / 2;
        if (y >= first && y < first + line)
            draw_rule(ink, l->right, l->right + l->line + l->size * 2 / 5);
        font_draw_row(ink + l->labels, tick->label, l->size, y - first + (l->size - line) / 2);
    }
}

static struct colour grey(double brightness, uint32_t maxval)
{
    const uint16_t level = (uint16_t)(brightness * maxval + 0.5);
    return (struct colour){{level, level, level}};
}

/* Its edge is smoothed into the white around it. */
static struct colour wheel_at(const struct layout *l, int64_t x, uint64_t y, uint32_t maxval)
{
    const double radius = (l->right - l->left) / 2.0;
    const double u = (double)x + 0.5 - l->left - radius, v = (double)y + 0.5 - l->top - radius;
    const double distance = hypot(u, v), cover = fmin(fmax(radius - distance + 0.5, 0), 1);
    const double unit = fmax(radius, distance * (1 + 1e-9));
    struct colour colour = flow_colour(u / unit, v / unit, maxval);
    for (size_t i = 0; i < 3; i++)
        colour.rgb[i] = (uint16_t)(colour.rgb[i] * cover + maxval * (1 - cover) + 0.5);
    return colour;
}

/* `x` counts from the picture's right edge, and is negative below the picture. */
static struct colour colour_at(const struct legend *legend, int64_t x, uint64_t y)
{
    const struct layout *l = &legend->layout;
    const uint32_t maxval = legend->raster.image.maxval;
    if (y >= l->swatch_top && y < l->swatch_bottom && x >= l->left && x < l->left + l->size * 3 / 2)
        return legend->hole;
    if (x < l->left || x >= l->right || y < l->top || y >= l->bottom)
        return grey(x < 0 ? 1 : 1 - legend->ink[x], maxval);
    if (legend->is_flow)
        return wheel_at(l, x, y, maxval);
    const double place = (double)(l->bottom - 1 - y) / (l->bottom - 1 - l->top);
    const struct colour level = grey(place, maxval);
    return legend->colours ? legend->colours[level.rgb[0]] : level;
}

static bool read_picture(const struct legend *legend, uint64_t y, uint32_t x, size_t count,
                         void *to)
{
    struct raster *picture = legend->picture;
    const uint64_t row = y / legend->zoom * picture->image.width;
    const size_t size = image_pixel_size(&picture->image);
    if (legend->zoom == 1)
        return picture->read(picture, row + x, count, to);
    for (size_t i = 0; i < count; i++)
        if (!picture->read(picture, row + (x + i) / legend->zoom, 1, (uint8_t *)to + i * size))
            return false;
    return true;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct legend *legend = (struct legend *)raster;
    const struct image *image = &raster->image;
    const uint32_t width = legend->picture->image.width * legend->zoom;
    const uint64_t height = legend->picture->image.height * legend->zoom;
    const size_t own = y < height && x < width ? at_most(count, width - x) : 0;
    if (own && !read_picture(legend, y, x, own, to))
        return false;
    if (x + count > width)
        draw_row(legend, (int64_t)y);
    for (size_t i = own; i < count; i++) {
        const struct colour colour = colour_at(legend, (int64_t)(x + i) - width, y);
        for (size_t c = 0; c < image->channels; c++)
            level_put(to, image->type, i * image->channels + c,
                      c < image_colours(image) ? colour.rgb[c] : image->maxval);
    }
    return true;
}

static bool read_legend(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

static void lay_out(struct legend *legend, const struct mapping *prepared, bool has_holes)
{
    struct image *image = &legend->raster.image;
    struct layout *l = &legend->layout;
    image->width *= legend->zoom;
    image->height *= legend->zoom;
    set_unit(legend, image->unit ? image->unit : "", &prepared->range);
    lay_out_bar(l, image, *legend->unit);
    if (legend->is_flow)
        lay_out_wheel(l);
    if (has_holes)
        lay_out_swatch(l, legend->is_flow);
    const double gap = fmax(2.2 * l->size / (l->bottom - l->top), 0.08);
    if (!legend->is_flow)
        ticks_choose(&legend->ticks, prepared, fmin(gap, 0.2));
    l->width = width_needed(legend);
}

static struct raster *add_legend(struct raster *picture, const struct mapping *prepared,
                                 bool is_flow, bool has_holes)
{
    const uint32_t zoom = picture ? zoom_for(&picture->image) : 1;
    picture = raster_orient(zoom > 1 ? raster_copy(picture) : picture, ROWS_TOP_DOWN);
    if (!picture)
        return NULL;
    struct pool *pool = picture->pool;
    struct legend *legend = raster_new(pool, sizeof *legend, &picture->image, read_legend, false);
    if (!legend)
        return NULL;
    struct image *image = &legend->raster.image;
    const struct layout *l = &legend->layout;
    legend->picture = picture;
    legend->zoom = zoom;
    legend->is_flow = is_flow;
    legend->hole = colour_scaled(prepared->invalid ? *prepared->invalid : 0, image->maxval);
    lay_out(legend, prepared, has_holes);
    legend->ink = pool_bytes(pool, l->width * sizeof *legend->ink);
    if (prepared->palette.count)
        legend->colours = pool_bytes(pool, (image->maxval + 1) * sizeof *legend->colours);
    if (legend->colours)
        palette_spread(&prepared->palette, legend->colours, image->maxval);
    const uint64_t height = image->height > l->height ? image->height : l->height;
    image_set_size(image, image->width + l->width, height, image->channels, pool->report);
    return pool->report->failed ? NULL : &legend->raster;
}

/* The raster is real and random. A failure goes to its report. */
static bool find_hole(struct raster *real)
{
    real = raster_without_alpha(real);
    for (struct cursor c = {.raster = real}; cursor_next(&c);) {
        const size_t count = c.count * real->image.channels;
        struct survey survey = survey_start(-INFINITY, INFINITY);
        survey_add(&survey, c.data, real->image.type, count);
        if (survey.valid < count)
            return true;
    }
    return false;
}

struct raster *map_with_legend(struct raster *raster, const struct mapping *mapping, bool is_flow)
{
    struct mapping prepared = *mapping;
    const bool may_have_holes = sample_traits[raster->image.type].is_float || mapping->nodata ||
                                raster->image.holes == HOLES_MARKED;
    struct raster *real =
        is_flow ? flow_prepare(raster, &prepared) : map_prepare(raster, &prepared);
    if (may_have_holes)
        real = raster_rewindable(real);
    const bool has_holes = may_have_holes && find_hole(real);
    if (!real || raster_report(real)->failed)
        return NULL;
    const uint32_t missing_colour = palette_missing_colour(&prepared.palette);
    if (has_holes && !prepared.invalid && !is_flow)
        prepared.invalid = &missing_colour;
    struct raster *picture = is_flow ? flow_apply(real, &prepared) : map_apply(real, &prepared);
    return add_legend(picture, &prepared, is_flow, has_holes);
}
