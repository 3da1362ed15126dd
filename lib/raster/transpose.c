/*
 * Each stretch of the source that a band needs takes a read of its own, so bands are as tall as
 * memory allows. They are filled a slab at a time: read in the source's order, and turned while
 * still in the cache.
 */
#include "raster/transpose.h"

#define BAND_SIZE (6 * MIB) /* two inputs stay within 16 MB */
#define SLAB_SIZE (128 * KIB)

/* A gap that it costs less to read than to skip. */
#define SHORT_GAP (2 * KIB)

struct box {
    uint64_t first[AXES], count[AXES];
};

struct transposer {
    struct source *source;
    struct layout layout;
    size_t size;           /* of a sample */
    enum axis order[AXES]; /* in the source, slowest first */
    uint64_t images, rows; /* in a full band */
    struct box box;        /* what the band has now */
    uint8_t *band, *slab;
};

static uint64_t box_samples(const struct box *box)
{
    return box->count[0] * box->count[1] * box->count[2] * box->count[3];
}

/* An axis of length 1 goes first, where it breaks no stretch. */
static void sort_axes(struct transposer *t)
{
    uint64_t keys[AXES];
    for (size_t axis = 0; axis < AXES; axis++) {
        keys[axis] = t->layout.lengths[axis] == 1 ? UINT64_MAX : t->layout.steps[axis];
        size_t place = axis;
        for (; place && keys[t->order[place - 1]] < keys[axis]; place--)
            t->order[place] = t->order[place - 1];
        t->order[place] = (enum axis)axis;
    }
}

struct transposer *transposer_new(struct pool *pool, const struct layout *layout,
                                  enum sample_type type, struct source *source)
{
    const uint64_t *lengths = layout->lengths;
    const size_t size = sample_traits[type].size;
    const uint64_t row = lengths[AXIS_COLUMN] * lengths[AXIS_CHANNEL] * size;
    const uint64_t image = row * lengths[AXIS_ROW];
    struct transposer *t = pool_object(pool, sizeof *t, NULL);
    if (!t || !source_hold(source, image * lengths[AXIS_IMAGE]))
        return NULL;
    *t = (struct transposer){.source = source, .layout = *layout, .size = size};
    sort_axes(t);
    /* An odd count keeps the columns of a slab from falling on the same lines of the cache. */
    t->rows = at_most(lengths[AXIS_ROW], (size_t)(BAND_SIZE / row) | 1);
    t->images = at_most(lengths[AXIS_IMAGE], image < BAND_SIZE ? (size_t)(BAND_SIZE / image) : 1);
    t->band = pool_bytes(pool, t->images * t->rows * row);
    t->slab = pool_bytes(pool, at_most(t->images * t->rows * row, SLAB_SIZE));
    return t->band && t->slab ? t : NULL;
}

/* Reads the box into the slab, in the source's order and with no gaps. */
static bool read_slab(struct transposer *t, const struct box *box)
{
    const struct layout *layout = &t->layout;
    size_t inner = AXES - 1;
    uint64_t stretch = box->count[t->order[inner]];
    while (inner && box->count[t->order[inner]] == layout->lengths[t->order[inner]])
        stretch *= box->count[t->order[--inner]];
    const size_t size = (size_t)stretch * t->size;
    const uint64_t gap = inner ? layout->steps[t->order[inner - 1]] * t->size - size : 0;
    const bool near = gap && gap < SHORT_GAP;

    uint64_t offset = 0, at[AXES] = {0};
    for (size_t axis = 0; axis < AXES; axis++)
        offset += box->first[axis] * layout->steps[axis];
    for (uint8_t *to = t->slab, *end = to + box_samples(box) * t->size; to < end; to += size) {
        const uint64_t from = layout->start + offset * t->size;
        if (!(near ? source_read_at : source_read_just)(t->source, from, to, size))
            return false;
        for (size_t i = inner; i-- > 0;) {
            const enum axis axis = t->order[i];
            offset += layout->steps[axis];
            if (++at[axis] < box->count[axis])
                break;
            offset -= at[axis] * layout->steps[axis];
            at[axis] = 0;
        }
    }
    return true;
}

static void turn_slab(struct transposer *t, const struct box *box)
{
    size_t from[AXES], to[AXES]; /* steps in bytes, in the slab and in the band */
    uint8_t *corner = t->band;
    for (size_t i = AXES, in_slab = t->size, in_band = t->size; i-- > 0;) {
        from[t->order[i]] = in_slab;
        in_slab *= (size_t)box->count[t->order[i]];
        to[i] = in_band;
        in_band *= (size_t)t->box.count[i];
        corner += (box->first[i] - t->box.first[i]) * to[i];
    }
    for (size_t n = 0; n < box->count[AXIS_IMAGE]; n++)
        for (size_t y = 0; y < box->count[AXIS_ROW]; y++)
            for (size_t c = 0; c < box->count[AXIS_CHANNEL]; c++)
                copy_strided(
                    corner + n * to[AXIS_IMAGE] + y * to[AXIS_ROW] + c * to[AXIS_CHANNEL],
                    (ptrdiff_t)to[AXIS_COLUMN],
                    t->slab + n * from[AXIS_IMAGE] + y * from[AXIS_ROW] + c * from[AXIS_CHANNEL],
                    (ptrdiff_t)from[AXIS_COLUMN], t->size, (size_t)box->count[AXIS_COLUMN]);
}

/* Moves to the next box of this shape in the band. False after the last. */
static bool next_slab(const struct transposer *t, const struct box *shape, struct box *slab)
{
    for (size_t i = AXES; i-- > 0;) {
        const enum axis axis = t->order[i];
        const uint64_t end = t->box.first[axis] + t->box.count[axis];
        const bool wraps = slab->first[axis] + slab->count[axis] == end;
        slab->first[axis] = wraps ? t->box.first[axis] : slab->first[axis] + slab->count[axis];
        slab->count[axis] = at_most(end - slab->first[axis], (size_t)shape->count[axis]);
        if (!wraps)
            return true;
    }
    return false;
}

static bool fill_band(struct transposer *t, uint64_t image, uint64_t y)
{
    const uint64_t *lengths = t->layout.lengths;
    image -= image % t->images;
    y -= y % t->rows;
    t->box = (struct box){{image, y, 0, 0},
                          {at_most(lengths[AXIS_IMAGE] - image, (size_t)t->images),
                           at_most(lengths[AXIS_ROW] - y, (size_t)t->rows), lengths[AXIS_COLUMN],
                           lengths[AXIS_CHANNEL]}};
    struct box shape = t->box;
    for (size_t i = AXES, room = SLAB_SIZE / t->size; i-- > 0;) {
        uint64_t *count = &shape.count[t->order[i]];
        *count = at_most(*count, room);
        room /= (size_t)*count;
    }
    struct box slab = shape;
    do {
        if (!read_slab(t, &slab))
            return false;
        turn_slab(t, &slab);
    } while (next_slab(t, &shape, &slab));
    return true;
}

struct transposed {
    struct raster raster;
    struct transposer *transposer;
    uint64_t number;
};

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct transposed *transposed = (struct transposed *)raster;
    struct transposer *t = transposed->transposer;
    const struct box *box = &t->box;
    const bool in_band = transposed->number - box->first[AXIS_IMAGE] < box->count[AXIS_IMAGE] &&
                         y - box->first[AXIS_ROW] < box->count[AXIS_ROW];
    if (!in_band && !fill_band(t, transposed->number, y))
        return false;
    const uint64_t row = (transposed->number - box->first[AXIS_IMAGE]) * box->count[AXIS_ROW] + y -
                         box->first[AXIS_ROW];
    const size_t size = image_pixel_size(&raster->image);
    memcpy(to, t->band + (row * raster->image.width + x) * size, count * size);
    return true;
}

static bool read_transposed(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_banded(raster, first, count, to, read_piece);
}

struct raster *raster_transposed(struct pool *pool, const struct image *image,
                                 struct transposer *transposer, uint64_t number)
{
    struct transposed *transposed =
        transposer ? raster_new(pool, sizeof *transposed, image, read_transposed, true) : NULL;
    if (!transposed)
        return NULL;
    transposed->transposer = transposer;
    transposed->number = number;
    return &transposed->raster;
}

struct raster *raster_columns(struct pool *pool, const struct image *image, struct source *source)
{
    const struct layout layout = {
        source_tell(source), {1, image->height, image->width, 1}, {0, 1, image->height, 0}};
    return raster_transposed(pool, image, transposer_new(pool, &layout, image->type, source), 0);
}
