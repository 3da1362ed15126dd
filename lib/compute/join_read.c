/* The stage that reads a joined image from its parts. */
#include "compute/join.h"

#include "image/description.h"
#include "raster/convert.h"
#include "raster/order.h"

#include <math.h>

/* Parts are read in runs of about so many samples. */
enum { RUN_SAMPLES = 16384 };

struct joined {
    struct raster raster;
    const struct part *parts;
    size_t count;
    bool may_overlap, is_column;
    /* The parts that the rows from `top` until `bottom` go through. */
    const struct part **met;
    size_t met_count;
    int64_t top, bottom;
    size_t run; /* in pixels */
    uint8_t *stored, *samples;
    double *values;
    bool *covered; /* for each pixel of the run: whether a part has been there yet */
};

/* A run of one row of the result, and the stretch of it that a part has. */
struct stretch {
    const struct part *part;
    uint64_t first; /* the part's pixel that it starts with */
    size_t skipped, count;
};

static void read_values(const struct joined *joined, const struct image *image, size_t count)
{
    samples_to_double(joined->values, joined->stored, image->type, count * image->channels);
    if (image->holes != HOLES_MARKED || joined->raster.image.holes == HOLES_MARKED)
        return;
    for (size_t i = 0; i < count * image->channels; i++) {
        const bool is_alpha = image->alpha && i % image->channels == image->channels - 1;
        if (joined->values[i] == image->nodata && !is_alpha)
            joined->values[i] = NAN;
    }
}

/* The part's own channels, in the result's type and with its mark for holes. */
static bool read_stretch(const struct joined *joined, const struct stretch *stretch, void *to)
{
    const struct image *own = &stretch->part->image, *result = &joined->raster.image;
    const size_t size = image_pixel_size(own);
    const bool is_ready =
        own->type == result->type && (own->holes != HOLES_MARKED || result->holes == HOLES_MARKED);
    if (!spool_read(stretch->part->spool, stretch->part->start + stretch->first * size,
                    is_ready ? to : joined->stored, stretch->count * size))
        return false;
    if (!is_ready) {
        read_values(joined, own, stretch->count);
        samples_from_double(to, result->type, joined->values, stretch->count * own->channels);
    }
    return true;
}

/* Where an earlier part has been, only valid samples replace its own, and no transparent ones. */
static void lay_over(const struct joined *joined, const struct stretch *stretch, uint8_t *to)
{
    const struct image *image = &joined->raster.image;
    const size_t channels = image->channels, size = sample_traits[image->type].size;
    samples_to_double(joined->values, joined->samples, image->type, stretch->count * channels);
    for (size_t pixel = 0; pixel < stretch->count; pixel++) {
        const double *values = joined->values + pixel * channels;
        const bool is_first = !joined->covered[stretch->skipped + pixel];
        const bool is_clear = image->alpha && values[channels - 1] == 0;
        for (size_t i = 0; i < channels; i++) {
            const bool is_alpha = image->alpha && i == channels - 1;
            const bool is_marked = image->holes == HOLES_MARKED && values[i] == image->nodata;
            const size_t at = (pixel * channels + i) * size;
            if (is_first || (!is_clear && isfinite(values[i]) && (is_alpha || !is_marked)))
                memcpy(to + at, joined->samples + at, size);
        }
    }
}

static bool place_stretch(const struct joined *joined, const struct stretch *stretch, uint8_t *run)
{
    const struct image *image = &joined->raster.image;
    const struct part *part = stretch->part;
    const size_t pixel = image_pixel_size(image), sample = sample_traits[image->type].size;
    uint8_t *to = run + stretch->skipped * pixel;
    bool *covered = joined->covered + stretch->skipped;
    const bool overlaps = joined->may_overlap && memchr(covered, true, stretch->count);
    const bool fills_pixels = part->image.channels == image->channels;
    if (!read_stretch(joined, stretch, fills_pixels && !overlaps ? to : joined->samples))
        return false;
    const size_t own = part->image.channels * sample;
    if (overlaps)
        lay_over(joined, stretch, to);
    else if (!fills_pixels)
        copy_strided(to + part->first_channel * sample, (ptrdiff_t)pixel, joined->samples,
                     (ptrdiff_t)own, own, stretch->count);
    memset(covered, true, stretch->count);
    return true;
}

/* In a column of parts, the one that has this row. */
static const struct part *part_at_row(const struct joined *joined, int64_t y)
{
    size_t low = 0;
    for (size_t end = joined->count; end - low > 1;) {
        const size_t middle = low + (end - low) / 2;
        if (joined->parts[middle].y <= y)
            low = middle;
        else
            end = middle;
    }
    return joined->parts + low;
}

static void narrow_band(struct joined *joined, int64_t y, int64_t edge)
{
    if (edge <= y && edge > joined->top)
        joined->top = edge;
    if (edge > y && edge < joined->bottom)
        joined->bottom = edge;
}

/* Finds the parts that a row goes through, and the rows around it that go through the same. */
static void find_band(struct joined *joined, int64_t y)
{
    const struct part *part = joined->is_column ? part_at_row(joined, y) : joined->parts;
    const struct part *end = part + (joined->is_column ? 1 : joined->count);
    joined->met_count = 0;
    joined->top = 0;
    joined->bottom = INT64_MAX;
    for (; part < end; part++) {
        narrow_band(joined, y, part->y);
        narrow_band(joined, y, part_bottom(part));
        if (part->y <= y && y < part_bottom(part))
            joined->met[joined->met_count++] = part;
    }
}

static bool read_run(const struct joined *joined, int64_t y, int64_t left, size_t count,
                     uint8_t *to)
{
    const struct image *image = &joined->raster.image;
    const bool has_holes = sample_traits[image->type].is_float || image->holes == HOLES_MARKED;
    if (joined->may_overlap && has_holes)
        fill_with_holes(to, image, count);
    memset(joined->covered, false, count);
    const int64_t right = left + (int64_t)count;
    for (size_t i = 0; i < joined->met_count; i++) {
        const struct part *part = joined->met[i];
        const struct image *own = &part->image;
        const int64_t from = left > part->x ? left : part->x;
        const int64_t until = right < part_right(part) ? right : part_right(part);
        if (from >= until)
            continue;
        const uint64_t row = row_from_top(own->row_order, own->height, (uint64_t)(y - part->y));
        const struct stretch stretch = {part, row * own->width + (uint64_t)(from - part->x),
                                        (size_t)(from - left), (size_t)(until - from)};
        if (!place_stretch(joined, &stretch, to))
            return false;
    }
    return true;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct joined *joined = (struct joined *)raster;
    const struct image *image = &raster->image;
    const int64_t row = (int64_t)row_from_top(image->row_order, image->height, y);
    if (row < joined->top || row >= joined->bottom)
        find_band(joined, row);
    for (size_t done = 0; done < count; done += joined->run)
        if (!read_run(joined, row, (int64_t)(x + done), at_most(count - done, joined->run),
                      (uint8_t *)to + done * image_pixel_size(image)))
            return false;
    return true;
}

static bool read_joined(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *raster_joined(const struct join *join, size_t index, enum row_order order,
                             struct pool *pool)
{
    struct joined *joined = raster_new(pool, sizeof *joined, &join->result, read_joined, true);
    struct description *description = joined ? description_edit(&joined->raster.image, pool) : NULL;
    if (!description)
        return NULL;
    description->cube.plane = index;
    joined->raster.image.row_order = order;
    joined->parts = join_part(join, index);
    joined->count = join->kind == JOIN_PLANES ? 1 : join_count(join);
    joined->may_overlap = join->kind == JOIN_MOSAIC;
    joined->is_column = join->kind == JOIN_TOP_BOTTOM;
    joined->met = pool_bytes(pool, joined->count * sizeof(const struct part *));
    joined->run =
        at_most(join->result.width, (size_t)divide_up(RUN_SAMPLES, join->result.channels));
    const size_t room = joined->run * join->result.channels * sizeof(double);
    joined->stored = pool_bytes(pool, room);
    joined->samples = pool_bytes(pool, room);
    joined->values = pool_bytes(pool, room);
    joined->covered = pool_bytes(pool, joined->run * sizeof *joined->covered);
    return pool->report->failed ? NULL : &joined->raster;
}
