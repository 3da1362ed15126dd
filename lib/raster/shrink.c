#include "raster/shrink.h"

#include <math.h>

/* Summing from the first sample keeps a constant exactly what it was. */
struct cell {
    double first, sum;
    uint64_t count;
};

struct shrunk {
    struct raster raster;
    struct cursor input;
    uint64_t next; /* pixel of the input */
    struct cell *cells;
};

static void add_run(struct cell *cell, const void *samples, enum sample_type type, size_t from,
                    size_t to, size_t step)
{
    struct cell c = *cell;
    for (size_t i = from; i < to; i += step) {
        const double v = real_at(samples, type, i);
        if (!c.count && (isfinite(v) || isfinite(c.first)))
            c.first = v;
        if (isfinite(v)) {
            c.sum += v - c.first;
            c.count++;
        }
    }
    *cell = c;
}

/* Adds the input's pixels up to `end` to one pixel's cells. */
static bool add_pixels(struct shrunk *s, struct cell *cells, uint64_t end)
{
    struct cursor *in = &s->input;
    const size_t channels = s->raster.image.channels;
    while (s->next < end) {
        if (s->next == in->first + in->count && !cursor_next(in))
            return false;
        const size_t from = (size_t)(s->next - in->first), to = at_most(end - in->first, in->count);
        for (size_t i = 0; i < channels; i++)
            add_run(&cells[i], in->data, s->raster.image.type, from * channels + i, to * channels,
                    channels);
        s->next = in->first + to;
    }
    return true;
}

static bool gather_row(struct shrunk *s, uint64_t y)
{
    const struct image *in = &s->input.raster->image, *out = &s->raster.image;
    /* Rows are shared out from the top, whichever way they come. */
    const uint64_t product = (y + 1) * in->height;
    const uint64_t end =
        out->row_order == ROWS_TOP_DOWN ? product / out->height : divide_up(product, out->height);
    memset(s->cells, 0, sizeof *s->cells * out->width * out->channels);
    for (uint64_t row = s->next / in->width; row < end; row++)
        for (uint64_t x = 0; x < out->width; x++)
            if (!add_pixels(s, s->cells + x * out->channels,
                            row * in->width + (x + 1) * in->width / out->width))
                return false;
    return true;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct shrunk *s = (struct shrunk *)raster;
    const struct image *image = &raster->image;
    if (!x && !gather_row(s, y))
        return false;
    const struct cell *cell = s->cells + (size_t)x * image->channels;
    for (size_t i = 0; i < count * image->channels; i++, cell++) {
        const double mean = cell->first + (cell->count ? cell->sum / (double)cell->count : 0);
        samples_from_double((uint8_t *)to + i * sample_traits[image->type].size, image->type, &mean,
                            1);
    }
    return true;
}

static bool read_shrunk(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *raster_shrink(struct raster *real, uint32_t width, uint32_t height)
{
    struct shrunk *s = raster_new(real->pool, sizeof *s, &real->image, read_shrunk, false);
    if (!s)
        return NULL;
    s->raster.image.width = width;
    s->raster.image.height = height;
    s->input.raster = real;
    s->cells = pool_bytes(real->pool, (uint64_t)width * real->image.channels * sizeof *s->cells);
    return s->cells ? &s->raster : NULL;
}
