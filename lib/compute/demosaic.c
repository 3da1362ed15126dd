#include "compute/demosaic.h"

#include "image/description.h"
#include "io/cpu.h"
#include "raster/channels.h"
#include "raster/order.h"

#include <inttypes.h>
#include <math.h>

enum { RED, GREEN, BLUE, RUN = 256 };

/* A row as doubles, with a NaN beyond either end. */
struct row {
    int64_t y;
    struct buffer *samples;
};

struct demosaic {
    struct raster raster;
    struct raster *mosaic;
    const char *pattern;
    struct row rows[3];
};

/* A run of pixels, and the rows on either side of it. */
struct window {
    const double *before, *own, *after;
    unsigned green; /* which pixels are green: the even ones for 0, the odd for 1 */
    unsigned along; /* the colour of the others */
};

static bool load_row(struct raster *mosaic, int64_t y, struct buffer *samples)
{
    static const double invalid = NAN;
    const struct image *image = &mosaic->image;
    const bool outside = y < 0 || (uint64_t)y >= image->height;
    void *block = raster_block(mosaic);
    samples->size = 0;
    if (!block || !buffer_append(samples, &invalid, sizeof invalid))
        return false;
    for (size_t x = 0, part; x < image->width; x += part) {
        part = at_most(image->width - x, raster_block_pixels(mosaic));
        double *to = buffer_extend(samples, part * sizeof *to);
        if (!to || !(outside || mosaic->read(mosaic, (uint64_t)y * image->width + x, part, block)))
            return false;
        if (outside)
            for (size_t i = 0; i < part; i++)
                to[i] = NAN;
        else
            samples_to_double(to, block, image->type, part);
    }
    return buffer_append(samples, &invalid, sizeof invalid);
}

/* From column x of a row, which may be the one just outside the image. */
static const double *samples_at(struct demosaic *d, int64_t y, uint32_t x)
{
    struct row *row = &d->rows[(y + 1) % 3];
    if (row->y != y && !load_row(d->mosaic, y, row->samples))
        return NULL;
    row->y = y;
    return (const double *)(void *)row->samples->data + 1 + x;
}

/* Takes every neighbour to be valid. Returns whether all that came of that is finite. */
static inline bool blend_with(float *restrict to, const struct window *w, int count, unsigned along)
{
    const double *before = w->before, *own = w->own, *after = w->after;
    const int parity = (int)w->green;
    int all_finite = 1;
    for (int x = 0; x < count; x++, to += 3) {
        const double beside = own[x - 1] + own[x + 1], upright = before[x] + after[x];
        const double corners = (before[x - 1] + after[x - 1]) + (before[x + 1] + after[x + 1]);
        const float measured = (float)own[x];
        const float of_row = (float)(beside / 2), of_column = (float)(upright / 2);
        const float of_cross = (float)((beside + upright) / 4), of_corners = (float)(corners / 4);
        const bool is_green = (x & 1) == parity;
        to[along] = is_green ? of_row : measured;
        to[GREEN] = is_green ? measured : of_cross;
        to[BLUE - along] = is_green ? of_column : of_corners;
        all_finite &= fabsf(of_cross + of_corners) < INFINITY;
    }
    return all_finite;
}

static bool blend(float *to, const struct window *w, int count)
{
    return w->along == RED ? blend_with(to, w, count, RED) : blend_with(to, w, count, BLUE);
}
AVX2_TWIN(bool, blend, (float *to, const struct window *w, int count), return blend(to, w, count))

static double mean_of_valid(const double *samples, size_t count)
{
    double sum = 0, valid = 0;
    for (size_t i = 0; i < count; i++) {
        sum += isfinite(samples[i]) ? samples[i] : 0;
        valid += isfinite(samples[i]) ? 1 : 0;
    }
    return valid > 0 ? sum / valid : NAN;
}

static void blend_valid(double rgb[3], const struct window *w, int x)
{
    const double cross[] = {w->own[x - 1], w->own[x + 1], w->before[x], w->after[x]};
    const double corners[] = {w->before[x - 1], w->after[x - 1], w->before[x + 1], w->after[x + 1]};
    const bool is_green = (x & 1) == (int)w->green;
    rgb[w->along] = is_green ? mean_of_valid(cross, 2) : w->own[x];
    rgb[GREEN] = is_green ? w->own[x] : mean_of_valid(cross, 4);
    rgb[BLUE - w->along] = is_green ? mean_of_valid(cross + 2, 2) : mean_of_valid(corners, 4);
}

/* Floats go the quick way, and then only the pixels next to a hole or the border are done again. */
static void convert_run(void *to, enum sample_type type, const struct window *w, int count)
{
    if (type == F64) {
        double *pixel = to;
        for (int x = 0; x < count; x++, pixel += 3)
            blend_valid(pixel, w, x);
    } else if (!FASTEST(blend)(to, w, count)) {
        float *pixel = to;
        for (int x = 0; x < count; x++, pixel += 3) {
            if (isfinite(pixel[RED] + pixel[GREEN] + pixel[BLUE]))
                continue;
            double rgb[3];
            blend_valid(rgb, w, x);
            for (size_t c = 0; c < 3; c++)
                pixel[c] = (float)rgb[c];
        }
    }
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct demosaic *d = (struct demosaic *)raster;
    const struct image *image = &raster->image;
    const uint64_t from_top = row_from_top(image->row_order, image->height, y);
    const char *colours = d->pattern + from_top % 2 * 2;
    const unsigned green = colours[1] == 'G';
    /* The own row comes first, so that memory is taken only for a width that has arrived. */
    const double *own = samples_at(d, (int64_t)y, x);
    const double *before = own ? samples_at(d, (int64_t)y - 1, x) : NULL;
    const double *after = before ? samples_at(d, (int64_t)y + 1, x) : NULL;
    for (size_t done = 0; after && done < count; done += RUN) {
        const struct window window = {before + done, own + done, after + done, (green + x) % 2,
                                      colours[!green] == 'R' ? RED : BLUE};
        void *pixels = (uint8_t *)to + done * image_pixel_size(image);
        convert_run(pixels, image->type, &window, (int)at_most(count - done, RUN));
    }
    return after != NULL;
}

static bool read_demosaic(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

/* The three new channels mean what the mosaic's one did. */
static bool describe_colours(struct image *image, const struct image *mosaic, struct pool *pool)
{
    static const char *const names[] = {"R", "G", "B"};
    image->channels = COUNT_OF(names);
    image->tupltype = image_usual_tupltype(image);
    image->whole = false;
    struct description *description = description_edit(image, pool);
    struct channel *channels =
        description_edit_channels(description, mosaic, image->channels, pool);
    if (!channels)
        return false;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        channels[i] = image_channel(mosaic, 0);
        channels[i].name = names[i];
        channels[i].source = 0;
    }
    description->bayer = (struct bayer){.remark = NULL};
    return image_note_computed(image, pool);
}

struct raster *raster_demosaic(struct raster *real, const char *pattern)
{
    if (real && image_colours(&real->image) != 1) {
        report_error(raster_report(real),
                     "a mosaic is grey, but this image has %" PRIu32
                     " colour channels; pick one with -channel=N",
                     image_colours(&real->image));
        return NULL;
    }
    real = raster_opaque_picture(real, "a Bayer mosaic");
    struct demosaic *d =
        real ? raster_new(real->pool, sizeof *d, &real->image, read_demosaic, real->random) : NULL;
    if (!d || !describe_colours(&d->raster.image, &real->image, real->pool))
        return NULL;
    d->mosaic = real;
    d->pattern = pattern;
    for (size_t i = 0; i < COUNT_OF(d->rows); i++)
        d->rows[i] = (struct row){INT64_MIN, buffer_new(real->pool)};
    return raster_report(real)->failed ? NULL : &d->raster;
}
