#include "inspect/legend.h"

#include "inspect/font.h"
#include "inspect/ticks.h"
#include "raster/order.h"

#include <math.h>
#include <stdio.h>

/* The legend's height in pixels, and in digits; a digit's height in pixels. */
enum { HEIGHT_LEAST = 160, DIGITS_TALL = 36, SIZE_LEAST = 10, SIZE_MOST = 200 };
enum { UNIT_MAX = 80 };

/* In pixels, from the top and from the picture's right edge. Each length follows from `size`. */
struct layout {
    uint32_t size, line;
    uint32_t left, right, top, bottom; /* the bar's colours; its frame lies around them */
    uint32_t labels, unit_top;
    uint32_t width, height;
};

struct legend {
    struct raster raster;
    struct raster *picture;
    struct layout layout;
    struct ticks ticks;
    char unit[UNIT_MAX];
    struct colour *colours; /* by level; NULL for grey */
    float *ink;             /* of one row */
};

static void set_unit(struct legend *legend, const char *unit)
{
    const bool in_degrees = !strcmp(unit, "C") || !strcmp(unit, "F");
    snprintf(legend->unit, sizeof legend->unit, "%s%s", in_degrees ? "\xc2\xb0" : "", unit);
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

/* There is room for most labels anyway, so that the frames of a film seldom differ in width. */
static uint32_t width_needed(const struct legend *legend)
{
    const struct layout *l = &legend->layout;
    uint32_t widest = font_width("00.0", l->size);
    for (size_t i = 0; i < legend->ticks.count; i++) {
        const uint32_t width = font_width(legend->ticks.at[i].label, l->size);
        widest = width > widest ? width : widest;
    }
    const uint32_t unit_end = l->left + font_width(legend->unit, l->size);
    return (l->labels + widest > unit_end ? l->labels + widest : unit_end) + l->size / 2;
}

static void draw_rule(float *ink, uint32_t from, uint32_t to)
{
    for (uint32_t x = from; x < to; x++)
        ink[x] = 1;
}

static void draw_row(const struct legend *legend, int64_t y)
{
    const struct layout *l = &legend->layout;
    const int64_t line = l->line, top = l->top, bottom = l->bottom;
    float *ink = memset(legend->ink, 0, l->width * sizeof *ink);
    font_draw_row(ink + l->left, legend->unit, l->size, y - l->unit_top);
    if (y >= top - line && y < bottom + line) {
        const bool is_end = y < top || y >= bottom;
        draw_rule(ink, l->left - l->line, is_end ? l->right : l->left);
        draw_rule(ink, l->right, l->right + l->line);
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

/* `x` counts from the picture's right edge, and is negative below the picture. */
static struct colour colour_at(const struct legend *legend, int64_t x, uint64_t y)
{
    const struct layout *l = &legend->layout;
    const uint32_t maxval = legend->raster.image.maxval;
    if (x < l->left || x >= l->right || y < l->top || y >= l->bottom)
        return grey(x < 0 ? 1 : 1 - legend->ink[x], maxval);
    const double place = (double)(l->bottom - 1 - y) / (l->bottom - 1 - l->top);
    const struct colour level = grey(place, maxval);
    return legend->colours ? legend->colours[level.rgb[0]] : level;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct legend *legend = (struct legend *)raster;
    const struct image *image = &raster->image;
    struct raster *picture = legend->picture;
    const uint32_t width = picture->image.width;
    const size_t own = y < picture->image.height && x < width ? at_most(count, width - x) : 0;
    if (own && !picture->read(picture, y * width + x, own, to))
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

static struct raster *add_legend(struct raster *picture, const struct mapping *prepared)
{
    picture = raster_orient(picture, ROWS_TOP_DOWN);
    if (!picture)
        return NULL;
    struct pool *pool = picture->pool;
    struct legend *legend = raster_new(pool, sizeof *legend, &picture->image, read_legend, false);
    if (!legend)
        return NULL;
    struct image *image = &legend->raster.image;
    struct layout *l = &legend->layout;
    legend->picture = picture;
    set_unit(legend, image->unit ? image->unit : "");
    lay_out_bar(l, image, *legend->unit);
    const double gap = fmax(2.2 * l->size / (l->bottom - l->top), 0.08);
    ticks_choose(&legend->ticks, prepared, gap);
    l->width = width_needed(legend);
    legend->ink = pool_bytes(pool, l->width * sizeof *legend->ink);
    if (prepared->palette.count)
        legend->colours = pool_bytes(pool, (image->maxval + 1) * sizeof *legend->colours);
    if (legend->colours)
        palette_spread(&prepared->palette, legend->colours, image->maxval);
    const uint64_t height = image->height > l->height ? image->height : l->height;
    image_set_size(image, image->width + l->width, height, image->channels, pool->report);
    return pool->report->failed ? NULL : &legend->raster;
}

struct raster *map_with_legend(struct raster *raster, const struct mapping *mapping)
{
    struct mapping prepared = *mapping;
    struct raster *real = map_prepare(raster, &prepared);
    return add_legend(map_apply(real, &prepared), &prepared);
}
