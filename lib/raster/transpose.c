/*
 * Each stretch of the source that a band needs takes a read of its own, so bands are as tall as
 * memory allows. They are filled a slab at a time: read in the source's order, and turned while
 * still in the cache. Other threads fill the next band while this one is used.
 */
#include "raster/transpose.h"

#include "io/jobs.h"
#include "raster/regroup.h"
#include "raster/turn.h"

#define BAND_SIZE (6 * MIB)
#define SLAB_SIZE (128 * KIB)

/* A gap that it costs less to read than to skip. */
#define SHORT_GAP (2 * KIB)

/* Images that are mingled in shorter stretches are first sorted, if there are so many groups. */
#define SHORT_STRETCH KIB
enum { MANY_GROUPS = 5 };

struct box {
    uint64_t first[AXES], count[AXES];
};

struct band {
    struct box box; /* empty at first */
    uint8_t *samples;
};

struct transposer {
    struct pool *pool;
    struct source *source;
    struct layout layout;
    size_t size;           /* of a sample */
    enum axis order[AXES]; /* in the source, slowest first */
    uint64_t images, rows; /* in a full band */
    bool has_short_gaps;   /* between the stretches of a band */

    bool should_regroup;
    struct regrouped *regrouped; /* if set, is read in place of the source */

    struct jobs *jobs;
    struct band held, coming; /* the jobs fill the second */
    struct box slab_shape;
    uint64_t slab_count, next_slab;
};

/* A job: some slabs of the coming band. */
struct share {
    struct job job;
    uint64_t first, end;
    uint8_t *slab;
};

static uint64_t box_samples(const struct box *box)
{
    return box->count[0] * box->count[1] * box->count[2] * box->count[3];
}

static uint64_t band_size(const struct transposer *t)
{
    const uint64_t *lengths = t->layout.lengths;
    return t->images * t->rows * lengths[AXIS_COLUMN] * lengths[AXIS_CHANNEL] * t->size;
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

/* The box's samples lie in equal stretches. The axes from place `inner` of the order make one. */
struct stretch {
    size_t inner;
    uint64_t size, gap; /* in bytes */
};

static struct stretch stretch_of(const struct transposer *t, const struct layout *layout,
                                 const struct box *box)
{
    size_t inner = AXES - 1;
    uint64_t size = box->count[t->order[inner]] * t->size;
    while (inner && box->count[t->order[inner]] == layout->lengths[t->order[inner]])
        size *= box->count[t->order[--inner]];
    const bool is_alone = size == box_samples(box) * t->size;
    const uint64_t gap = is_alone ? 0 : layout->steps[t->order[inner - 1]] * t->size - size;
    return (struct stretch){inner, size, gap};
}

/* How the coming band's group of images lies once it has been sorted out of the others. */
static struct layout group_layout(const struct transposer *t)
{
    struct layout layout = t->layout;
    layout.start = 0;
    layout.lengths[AXIS_IMAGE] = t->coming.box.count[AXIS_IMAGE];
    uint64_t step = 1;
    for (size_t i = AXES; i-- > 0;) {
        layout.steps[t->order[i]] = step;
        step *= layout.lengths[t->order[i]];
    }
    return layout;
}

static bool read_stretch(const struct transposer *t, uint64_t offset, void *to, size_t size,
                         struct report *report)
{
    if (t->regrouped) {
        const uint64_t group = t->coming.box.first[AXIS_IMAGE] / t->images;
        return regrouped_read(t->regrouped, group, offset, to, size, report);
    }
    if (t->has_short_gaps)
        return source_read_at(t->source, offset, to, size);
    return source_read_shared(t->source, offset, to, size, report);
}

/* Reads the box into the slab, in the source's order and with no gaps. */
static bool read_slab(const struct transposer *t, struct box box, struct share *share)
{
    const struct layout layout = t->regrouped ? group_layout(t) : t->layout;
    if (t->regrouped)
        box.first[AXIS_IMAGE] %= t->images;
    const struct stretch stretch = stretch_of(t, &layout, &box);
    const size_t size = (size_t)stretch.size;

    uint64_t offset = 0, at[AXES] = {0};
    for (size_t axis = 0; axis < AXES; axis++)
        offset += box.first[axis] * layout.steps[axis];
    for (uint8_t *to = share->slab, *end = to + box_samples(&box) * t->size; to < end; to += size) {
        if (!read_stretch(t, layout.start + offset * t->size, to, size, &share->job.report))
            return false;
        for (size_t i = stretch.inner; i-- > 0;) {
            const enum axis axis = t->order[i];
            offset += layout.steps[axis];
            if (++at[axis] < box.count[axis])
                break;
            offset -= at[axis] * layout.steps[axis];
            at[axis] = 0;
        }
    }
    return true;
}

static void turn_slab(const struct transposer *t, struct box box, const uint8_t *slab)
{
    const struct box *band = &t->coming.box;
    size_t from[AXES], to[AXES]; /* steps in bytes, in the slab and in the band */
    uint8_t *corner = t->coming.samples;
    for (size_t i = AXES, in_slab = t->size, in_band = t->size; i-- > 0;) {
        from[t->order[i]] = in_slab;
        in_slab *= (size_t)box.count[t->order[i]];
        to[i] = in_band;
        in_band *= (size_t)band->count[i];
        corner += (box.first[i] - band->first[i]) * to[i];
    }
    /* Where samples adjoin along one axis in the slab and by columns in the band, both go at once.
     */
    const enum axis along = box.count[AXIS_IMAGE] > 1 ? AXIS_IMAGE : AXIS_ROW;
    const bool turns = from[along] == t->size && to[AXIS_COLUMN] == t->size;
    const size_t columns = (size_t)box.count[AXIS_COLUMN], length = (size_t)box.count[along];
    if (turns)
        box.count[along] = 1;
    for (size_t n = 0; n < box.count[AXIS_IMAGE]; n++) {
        for (size_t y = 0; y < box.count[AXIS_ROW]; y++) {
            for (size_t c = 0; c < box.count[AXIS_CHANNEL]; c++) {
                uint8_t *out =
                    corner + n * to[AXIS_IMAGE] + y * to[AXIS_ROW] + c * to[AXIS_CHANNEL];
                const uint8_t *in =
                    slab + n * from[AXIS_IMAGE] + y * from[AXIS_ROW] + c * from[AXIS_CHANNEL];
                const ptrdiff_t in_step = (ptrdiff_t)from[AXIS_COLUMN];
                if (turns)
                    copy_transposed(out, (ptrdiff_t)to[along], in, in_step, t->size, columns,
                                    length);
                else
                    copy_strided(out, (ptrdiff_t)to[AXIS_COLUMN], in, in_step, t->size, columns);
            }
        }
    }
}

/* The slabs of the coming band count in the source's order. */
static struct box slab_box(const struct transposer *t, uint64_t number)
{
    struct box box = t->coming.box;
    for (size_t i = AXES; i-- > 0;) {
        const enum axis axis = t->order[i];
        const uint64_t side = t->slab_shape.count[axis], across = divide_up(box.count[axis], side);
        const uint64_t start = number % across * side;
        box.first[axis] += start;
        box.count[axis] = at_most(box.count[axis] - start, (size_t)side);
        number /= across;
    }
    return box;
}

/* There are few enough shares for all of a band's to be handed out at once. */
static bool prepare_share(struct job *job)
{
    struct share *share = (struct share *)job;
    struct transposer *t = job->context;
    if (t->next_slab == t->slab_count)
        return false;
    const uint64_t count = divide_up(t->slab_count, JOBS_PER_THREAD * jobs_threads(t->jobs));
    share->first = t->next_slab;
    share->end = t->next_slab += at_most(t->slab_count - t->next_slab, (size_t)count);
    if (!share->slab)
        share->slab = pool_bytes(&job->pool, at_most(band_size(t), SLAB_SIZE));
    return share->slab != NULL;
}

static void fill_share(struct job *job)
{
    struct share *share = (struct share *)job;
    const struct transposer *t = job->context;
    for (uint64_t number = share->first; number < share->end; number++) {
        const struct box box = slab_box(t, number);
        if (!read_slab(t, box, share))
            return;
        turn_slab(t, box, share->slab);
    }
}

static struct box band_box(const struct transposer *t, uint64_t image, uint64_t y)
{
    const uint64_t *lengths = t->layout.lengths;
    image -= image % t->images;
    y -= y % t->rows;
    return (struct box){{image, y, 0, 0},
                        {at_most(lengths[AXIS_IMAGE] - image, (size_t)t->images),
                         at_most(lengths[AXIS_ROW] - y, (size_t)t->rows), lengths[AXIS_COLUMN],
                         lengths[AXIS_CHANNEL]}};
}

/* The bytes from one image's samples to the next one's. */
static uint64_t image_step(const struct transposer *t)
{
    return t->layout.steps[AXIS_IMAGE] * t->size;
}

struct transposer *transposer_new(struct pool *pool, const struct layout *layout,
                                  enum sample_type type, struct source *source)
{
    const uint64_t *lengths = layout->lengths;
    const size_t size = sample_traits[type].size;
    const uint64_t row = lengths[AXIS_COLUMN] * lengths[AXIS_CHANNEL] * size;
    const uint64_t image = row * lengths[AXIS_ROW], all = image * lengths[AXIS_IMAGE];
    struct transposer *t = pool_object(pool, sizeof *t, NULL);
    if (!t || !source_hold(source, all))
        return NULL;
    *t = (struct transposer){.pool = pool, .source = source, .layout = *layout, .size = size};
    sort_axes(t);
    /* An odd count keeps the columns of a slab from falling on the same lines of the cache. */
    t->rows = at_most(lengths[AXIS_ROW], (size_t)(BAND_SIZE / row) | 1);
    t->images = at_most(lengths[AXIS_IMAGE], image < BAND_SIZE ? (size_t)(BAND_SIZE / image) : 1);
    const struct box box = band_box(t, 0, 0);
    const uint64_t gap = stretch_of(t, layout, &box).gap;
    t->has_short_gaps = gap && gap < SHORT_GAP;
    t->should_regroup = divide_up(lengths[AXIS_IMAGE], t->images) >= MANY_GROUPS &&
                        t->images * image_step(t) < SHORT_STRETCH &&
                        lengths[AXIS_IMAGE] * image_step(t) <= BAND_SIZE;

    /* A stream, a buffer and a spool are for the main thread only. */
    const bool is_shared = source_is_file(source) && !t->has_short_gaps && !t->should_regroup;
    const struct job_plan plan = {sizeof(struct share), prepare_share, fill_share, t,
                                  is_shared ? all : 0};
    t->jobs = jobs_new(pool, &plan);
    t->held.samples = t->coming.samples = pool_bytes(pool, band_size(t));
    if (t->jobs && jobs_threads(t->jobs) > 1 && all > band_size(t))
        t->coming.samples = pool_bytes(pool, band_size(t));
    return pool->report->failed ? NULL : t;
}

static bool box_has(const struct box *box, uint64_t image, uint64_t y)
{
    return image - box->first[AXIS_IMAGE] < box->count[AXIS_IMAGE] &&
           y - box->first[AXIS_ROW] < box->count[AXIS_ROW];
}

static void start_band(struct transposer *t, uint64_t image, uint64_t y)
{
    jobs_cancel(t->jobs);
    t->slab_shape = t->coming.box = band_box(t, image, y);
    t->slab_count = 1;
    t->next_slab = 0;
    for (size_t i = AXES, room = SLAB_SIZE / t->size; i-- > 0;) {
        const enum axis axis = t->order[i];
        const size_t side = at_most(t->coming.box.count[axis], room);
        t->slab_shape.count[axis] = side;
        t->slab_count *= divide_up(t->coming.box.count[axis], side);
        room /= side;
    }
}

/* Sets other threads to fill the band that a reader who came from `before` will want next. */
static void foresee_band(struct transposer *t, const struct box *before)
{
    const uint64_t image = t->held.box.first[AXIS_IMAGE], y = t->held.box.first[AXIS_ROW];
    const uint64_t height = t->layout.lengths[AXIS_ROW], below = y + t->rows;
    const bool goes_down = !y || box_has(before, image, y - 1);
    const bool goes_up = !goes_down && (below >= height || box_has(before, image, below));
    if (goes_down && below < height)
        start_band(t, image, below);
    else if (goes_up)
        start_band(t, image, y - 1);
    else if (t->rows == height && image + t->images < t->layout.lengths[AXIS_IMAGE])
        start_band(t, image + t->images, 0);
    jobs_start(t->jobs);
}

/* Each group of images would take a pass over the whole array. One group alone is left to that. */
static void regroup_images(struct transposer *t)
{
    const uint64_t *lengths = t->layout.lengths, period = lengths[AXIS_IMAGE] * image_step(t);
    const uint64_t all = lengths[0] * lengths[1] * lengths[2] * lengths[3] * t->size;
    const struct mingling mingling = {t->layout.start, all / period, (size_t)period,
                                      (size_t)(t->images * image_step(t))};
    t->should_regroup = false;
    t->regrouped = regroup(t->pool, t->source, &mingling);
}

static bool fill_band(struct transposer *t, uint64_t image, uint64_t y)
{
    const struct band before = t->held;
    t->held.box = (struct box){0};
    if (t->should_regroup && box_samples(&before.box) &&
        !box_has(&before.box, image, before.box.first[AXIS_ROW]))
        regroup_images(t);
    if (!box_has(&t->coming.box, image, y))
        start_band(t, image, y);
    if (!jobs_finish(t->jobs))
        return false;
    t->held = t->coming;
    t->coming = (struct band){.samples = before.samples};
    if (t->coming.samples != t->held.samples)
        foresee_band(t, &before.box);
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
    const struct box *box = &t->held.box;
    if (!box_has(box, transposed->number, y) && !fill_band(t, transposed->number, y))
        return false;
    const uint64_t row = (transposed->number - box->first[AXIS_IMAGE]) * box->count[AXIS_ROW] + y -
                         box->first[AXIS_ROW];
    const size_t size = image_pixel_size(&raster->image);
    memcpy(to, t->held.samples + (row * raster->image.width + x) * size, count * size);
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
