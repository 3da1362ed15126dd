#include "formats/png/pixels.h"

#include "codecs/inflate.h"
#include "codecs/unpack.h"
#include "formats/png/filter.h"
#include "raster/spooled.h"

/* Gives the stored samples, row by row. Its image is the whole one, or each pass in turn. */
struct scan {
    struct raster raster;
    struct png *png;
    struct inflater *inflater;
    struct buffer *row, *above;
    bool last_pass;
};

static bool inflate_all(struct scan *scan, uint8_t *to, size_t size)
{
    for (size_t got; size; to += got, size -= got)
        if (!(got = inflater_pull(scan->inflater, to, size)))
            return FAIL(raster_report(&scan->raster),
                        "truncated: the PNG's image data ends before its last row");
    return true;
}

/* The row grows only as its bytes come. */
static bool inflate_row(struct scan *scan, size_t size)
{
    struct buffer *row = scan->row;
    for (row->size = 0; row->size < size; row->size -= FILTER_SLACK) {
        const size_t part = at_most(size - row->size, MIB);
        uint8_t *to = buffer_extend(row, part + FILTER_SLACK);
        if (!to || !inflate_all(scan, to, part))
            return false;
    }
    return true;
}

/* Reaches the Adler-32, and the last CRC. */
static bool check_rest(struct scan *scan)
{
    struct report *report = raster_report(&scan->raster);
    uint8_t rest[KIB];
    bool surplus = false;
    while (inflater_pull(scan->inflater, rest, sizeof rest))
        surplus = true;
    if (report->failed || !png_finish(scan->png))
        return false;
    if (surplus)
        report_note(report, "ignored image data after the PNG's last row");
    return true;
}

static bool next_row(struct scan *scan, uint64_t y)
{
    const struct image *image = &scan->raster.image;
    const size_t bits = (size_t)image->channels * scan->png->depth;
    const size_t size = (size_t)divide_up((uint64_t)image->width * bits, 8);
    struct buffer *above = scan->row;
    scan->row = scan->above;
    scan->above = above;
    uint8_t filter;
    if (!inflate_all(scan, &filter, 1) || !inflate_row(scan, size))
        return false;
    if (filter >= FILTERS)
        return FAIL(raster_report(&scan->raster), "corrupt PNG: there is no filter %d", filter);
    if (y == 0) {
        if (!buffer_reuse(above, size + FILTER_SLACK))
            return false;
        memset(above->data, 0, size);
    }
    png_unfilter(filter, scan->row->data, above->data, (size_t)divide_up(bits, 8), size);
    return y + 1 < image->height || !scan->last_pass || check_rest(scan);
}

static bool read_scan_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct scan *scan = (struct scan *)raster;
    const size_t pixel = image_pixel_size(&raster->image);
    if (x == 0 && !next_row(scan, y))
        return false;
    if (scan->png->depth < 8)
        unpack(to, scan->row->data, PACKING_MSB, scan->png->depth, x, count);
    else
        memcpy(to, scan->row->data + x * pixel, count * pixel);
    return true;
}

static bool read_scan(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_scan_piece);
}

static struct scan *start_scan(struct pool *pool, struct png *png)
{
    struct source *data = source_from_stream(pool, png_pull_data, png);
    struct scan *scan = data ? raster_new(pool, sizeof *scan, &png->image, read_scan, false) : NULL;
    if (!scan || !(scan->inflater = inflater_new(pool)) || !(scan->row = buffer_new(pool)) ||
        !(scan->above = buffer_new(pool)))
        return NULL;
    inflater_start_zlib(scan->inflater, data);
    scan->png = png;
    scan->last_pass = !png->interlaced;
    if (png->palette_size) {
        scan->raster.image.channels = 1;
        scan->raster.image.alpha = false;
    }
    return scan;
}

/* Adam7. A pass's first pixel lies within its first step. */
enum { PASSES = 7 };
static const struct pass {
    uint32_t x, y, x_step, y_step;
} passes[PASSES] = {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4},
                    {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};

/* How many of a pass's columns, or rows, lie before `end`. */
static uint32_t count_before(uint64_t end, uint32_t first, uint32_t step)
{
    return (uint32_t)((end + step - 1 - first) / step);
}

struct woven {
    struct raster raster;
    struct spool *spool; /* the passes, one after another */
    uint64_t starts[PASSES];
};

static bool read_woven_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct woven *woven = (struct woven *)raster;
    const size_t pixel = image_pixel_size(&raster->image);
    uint8_t run[8 * KIB];
    for (const struct pass *pass = passes; pass < passes + PASSES; pass++) {
        if (y % pass->y_step != pass->y)
            continue;
        const uint32_t width = count_before(raster->image.width, pass->x, pass->x_step);
        const uint64_t row = woven->starts[pass - passes] + y / pass->y_step * width * pixel;
        const size_t end = count_before(x + count, pass->x, pass->x_step);
        for (size_t at = count_before(x, pass->x, pass->x_step), part; at < end; at += part) {
            part = at_most(end - at, sizeof run / pixel);
            if (!spool_read(woven->spool, row + at * pixel, run, part * pixel))
                return false;
            uint8_t *out = (uint8_t *)to + (pass->x + at * pass->x_step - x) * pixel;
            copy_strided(out, (ptrdiff_t)(pass->x_step * pixel), run, (ptrdiff_t)pixel, pixel,
                         part);
        }
    }
    return true;
}

static bool read_woven(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_woven_piece);
}

static struct raster *weave(struct scan *scan)
{
    struct pool *pool = scan->raster.pool;
    struct image *part = &scan->raster.image, whole = *part;
    struct woven *woven = raster_new(pool, sizeof *woven, &whole, read_woven, true);
    if (!woven || !(woven->spool = spool_new(pool, image_size(&whole))))
        return NULL;
    uint64_t start = 0;
    for (size_t i = 0; i < PASSES; i++) {
        part->width = count_before(whole.width, passes[i].x, passes[i].x_step);
        part->height = count_before(whole.height, passes[i].y, passes[i].y_step);
        scan->raster.block = NULL; /* this pass may need a larger one */
        if (!raster_append(&scan->raster, woven->spool))
            return NULL;
        woven->starts[i] = start;
        start += image_size(part);
    }
    return check_rest(scan) ? &woven->raster : NULL;
}

struct coloured {
    struct raster raster;
    const struct png *png;
};

static bool apply_palette(struct raster *raster, void *to, const void *from, size_t count)
{
    const struct png *png = ((struct coloured *)raster)->png;
    const uint8_t *indices = from;
    uint8_t *levels = to, most = 0;
    for (size_t i = 0; i < count; i++)
        most = indices[i] > most ? indices[i] : most;
    if (most >= png->palette_size)
        return FAIL(raster_report(raster), "corrupt PNG: index %d is past the palette's last, %u",
                    most, png->palette_size - 1);
    const size_t step = raster->image.channels;
    if (image_colours(&raster->image) == 1)
        for (size_t i = 0; i < count; i++)
            levels[step * i] = png->palette[indices[i]][0];
    else
        for (size_t i = 0; i < count; i++)
            memcpy(levels + step * i, png->palette[indices[i]], 3);
    for (size_t i = 0; raster->image.alpha && i < count; i++)
        levels[step * i + step - 1] = png->opacities[indices[i]];
    return true;
}

struct raster *png_raster(struct pool *pool, struct png *png)
{
    struct scan *scan = start_scan(pool, png);
    struct raster *stored = scan && png->interlaced ? weave(scan) : (struct raster *)scan;
    if (!png->palette_size)
        return stored;
    struct coloured *coloured = raster_pointwise(stored, sizeof *coloured, apply_palette);
    if (!coloured)
        return NULL;
    coloured->raster.image = png->image;
    coloured->png = png;
    return &coloured->raster;
}
