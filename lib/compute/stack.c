#include "compute/stack.h"

#include "compute/batches.h"
#include "mapping/rank.h"

#include <math.h>

/* Totals take as much room as six frames of floats, so they are not stored after every few. */
enum { FRAMES_UNSETTLED = 32 };

/* The median of more frames is found by counting, which needs no room for each of them. */
enum { FRAMES_SORTED = 1024, COUNTED_STRIP_SAMPLES = 500 };

/* The most that a batch takes of one frame, and of all the frames together. */
enum { STRIP_SAMPLES = 8192 };
#define SORTED_STRIPS MIB
#define ADDED_STRIPS (384 * KIB)

/* So many totals are worked on at once, which keeps them in the level 1 cache. */
enum { TOTALS_RUN = 512 };

/* One pass over the frames. A batch is a strip of the result, or of the new totals. */
struct pass {
    struct batched stage;
    struct stack *stack;
    bool settles;
    size_t channels;
    enum sample_type type; /* that the frames are read as */
    size_t strip_size;     /* in bytes, from one frame's strip to the next */
    size_t work_samples;   /* the doubles that come before the strips in a batch's scratch */
    size_t sort_run;
};

static double *work_of(const struct batch *batch)
{
    return start_of_line(batch->scratch);
}

static uint8_t *strip_of(const struct pass *pass, const struct batch *batch, size_t frame)
{
    return (uint8_t *)(work_of(batch) + pass->work_samples) + frame * pass->strip_size;
}

/* Takes `count` of a frame's samples, from sample `first` of the batch. */
static void widen_strip(double *to, const struct pass *pass, const struct batch *batch,
                        size_t frame, size_t first, size_t count)
{
    const uint8_t *from = strip_of(pass, batch, frame) + first * sample_traits[pass->type].size;
    widen(to, from, pass->type, 1, count);
}

static void store(const struct pass *pass, struct batch *batch, size_t first, const double *results,
                  size_t count)
{
    const enum sample_type type = pass->stage.raster.image.type;
    void *to = (uint8_t *)batch->pixels + first * sample_traits[type].size;
    result_store(to, type, results, count, &batch->losses);
}

static bool load_strips(struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (struct pass *)stage;
    struct frames *frames = &pass->stack->frames;
    for (size_t frame = 0; frame < frames->count; frame++)
        if (!frames_read(frames, frame, batch->first, batch->count, pass->type,
                         strip_of(pass, batch, frame)))
            return false;
    return true;
}

static void make_sorted(const struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (const struct pass *)stage;
    const struct method *method = &pass->stack->method;
    const size_t samples = batch->count * pass->channels;
    struct runs runs = {work_of(batch), (size_t)pass->stack->frames.count, 0};
    for (size_t done = 0; done < samples; done += runs.count) {
        double results[SORT_RUN];
        runs.count = at_most(samples - done, pass->sort_run);
        for (size_t frame = 0; frame < runs.frames; frame++)
            widen_strip(runs.samples + frame * runs.count, pass, batch, frame, done, runs.count);
        if (method->statistic == STATISTIC_MEDIAN)
            medians_of(results, &runs);
        else
            clipped_means_of(results, &runs, method->sigma);
        store(pass, batch, done, results, runs.count);
    }
}

/* A strip's totals are all its counts, then all its values, and then all its rests. */
static double *totals_of(const struct pass *pass, const struct batch *batch)
{
    return pass->settles ? batch->pixels : work_of(batch);
}

static bool load_totals(struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (struct pass *)stage;
    const struct spool *settled = pass->stack->totals;
    const size_t size = TOTALS * pass->channels * sizeof(double);
    return (!settled || spool_read(settled, batch->first * size, totals_of(pass, batch),
                                   batch->count * size)) &&
           load_strips(stage, batch);
}

static void make_totals(const struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (const struct pass *)stage;
    const struct stack *stack = pass->stack;
    const size_t samples = batch->count * pass->channels;
    double *all = totals_of(pass, batch);
    if (!stack->totals)
        memset(all, 0, TOTALS * samples * sizeof *all);
    for (size_t done = 0; done < samples; done += TOTALS_RUN) {
        const size_t count = at_most(samples - done, TOTALS_RUN);
        const struct totals totals = {all + done, all + samples + done, all + 2 * samples + done};
        _Alignas(CACHE_LINE) double values[TOTALS_RUN];
        for (size_t frame = 0; frame < stack->frames.count; frame++) {
            widen_strip(values, pass, batch, frame, done, count);
            totals_add(totals, stack->method.statistic, values, count);
        }
        if (!pass->settles) {
            totals_finish(values, totals, stack->method.statistic, count);
            store(pass, batch, done, values, count);
        }
    }
}

/* A strip of each frame, as one pixel with a channel for each sample. It is read several times. */
struct pile {
    struct raster raster;
    struct frames *frames;
    const struct batch *strip;
    bool failed; /* which a frame that was lent tells only its own report */
};

static bool read_pile(struct raster *raster, uint64_t frame, size_t count, void *to)
{
    struct pile *pile = (struct pile *)raster;
    for (size_t i = 0; i < count && !pile->failed; i++) {
        void *strip = (uint8_t *)to + i * image_pixel_size(&raster->image);
        pile->failed = !frames_read(pile->frames, frame + i, pile->strip->first, pile->strip->count,
                                    raster->image.type, strip);
    }
    return !pile->failed;
}

static uint64_t middle_rank(const void *context, size_t which, uint64_t valid)
{
    (void)context;
    return (valid - 1 + which) / 2;
}

/* Counting reads the frames as it goes, so all of it falls to the main thread. */
static bool load_counted(struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (struct pass *)stage;
    struct frames *frames = &pass->stack->frames;
    const size_t count = batch->count * pass->channels;
    const struct image image = {
        .width = 1, .height = frames->count, .channels = (uint32_t)count, .type = pass->type};
    struct pool pool = {.report = raster_report(&stage->raster)};
    struct pile pile = {{.image = image, .pool = &pool, .read = read_pile}, frames, batch, false};
    const struct ranking middles = {count, 2, middle_rank, .none = NAN};
    const double *pairs = ranks_find(&pile.raster, &middles);
    for (size_t i = 0; pairs && i < count; i++)
        work_of(batch)[i] = (pairs[2 * i] + pairs[2 * i + 1]) / 2;
    pool_clear(&pool);
    return pairs && !pile.failed;
}

static void make_counted(const struct batched *stage, struct batch *batch)
{
    const struct pass *pass = (const struct pass *)stage;
    store(pass, batch, 0, work_of(batch), batch->count * pass->channels);
}

/* Chooses the pass's functions and the size of its strips. Returns how many a batch holds. */
static uint64_t choose_way(struct pass *pass, struct batch_plan *plan)
{
    const enum statistic statistic = pass->stack->method.statistic;
    const uint64_t frames = pass->stack->frames.count;
    if (statistic == STATISTIC_MEDIAN && frames > FRAMES_SORTED) {
        *plan = (struct batch_plan){.pixels = COUNTED_STRIP_SAMPLES / pass->channels + 1,
                                    .load = load_counted,
                                    .make = make_counted};
        pass->work_samples = plan->pixels * pass->channels;
        return 0;
    }
    const bool sorts = statistic_sorts(statistic);
    const size_t room = (sorts ? SORTED_STRIPS : ADDED_STRIPS) / sample_traits[pass->type].size;
    const size_t samples = at_most(divide_up(room, frames), STRIP_SAMPLES);
    const size_t pixels = at_most(image_pixels(&pass->stage.raster.image),
                                  (size_t)divide_up(samples, pass->channels));
    if (sorts) {
        *plan = (struct batch_plan){.pixels = pixels, .load = load_strips, .make = make_sorted};
        /* A quarter of a strip is sorted at once, in whole cache lines if there is room. */
        const size_t line = CACHE_LINE / sizeof(double), lines = samples / 4 / line;
        pass->sort_run = lines ? at_most(lines * line, SORT_RUN) : 1;
        pass->work_samples = at_most(frames * pass->sort_run, SIZE_MAX / sizeof(double));
    } else {
        if (!pass->stack->totals)
            pass->stack->strip = pixels;
        *plan = (struct batch_plan){
            .pixels = pass->stack->strip, .load = load_totals, .make = make_totals};
        pass->work_samples = pass->settles ? 0 : TOTALS * plan->pixels * pass->channels;
    }
    plan->cost = (double)frames / 4;
    return frames;
}

static struct raster *start_pass(struct stack *stack, const struct image *image, bool settles,
                                 struct pool *pool)
{
    const struct frames *frames = &stack->frames;
    struct pass *pass = batched_new(pool, sizeof *pass, image);
    if (!pass || !frames_seal(&stack->frames, image->row_order))
        return NULL;
    pass->stack = stack;
    pass->settles = settles;
    pass->channels = image->channels / (settles ? TOTALS : 1);
    pass->type = frames->has_doubles ? F64 : F32;
    struct batch_plan plan;
    const uint64_t strips = choose_way(pass, &plan);
    pass->strip_size = plan.pixels * pass->channels * sample_traits[pass->type].size;
    /* Strips that start a power of two apart would fight for the same places in the cache. */
    if (pass->strip_size >= 4 * KIB)
        pass->strip_size = ((pass->strip_size / CACHE_LINE + 1) | 1) * CACHE_LINE;
    plan.scratch_size = size_add(CACHE_LINE + (uint64_t)pass->work_samples * sizeof(double),
                                 size_mul(strips, pass->strip_size));
    const bool sums_integers = stack->method.statistic == STATISTIC_SUM && !frames->has_fractions;
    plan.watches_integers = frames->has_wide_integers || sums_integers;
    plan.keep_helps = frames->has_doubles;
    return batched_start(&pass->stage, &plan) ? &pass->stage.raster : NULL;
}

bool stack_is_full(const struct stack *stack)
{
    return !statistic_sorts(stack->method.statistic) && stack->frames.count >= FRAMES_UNSETTLED;
}

bool stack_settle(struct stack *stack, const struct image *like, enum row_order order)
{
    if (!stack->totals)
        stack->row_order = order;
    const struct image image = {.width = like->width,
                                .height = like->height,
                                .channels = TOTALS * like->channels,
                                .type = F64,
                                .row_order = stack->row_order};
    struct pool pool = {.report = stack->frames.pool.report}, totals_pool = pool;
    struct raster *totals = start_pass(stack, &image, true, &pool);
    struct spool *spool = totals ? frames_new_spool(&stack->frames, &totals_pool) : NULL;
    struct cursor c = {.raster = spool ? totals : NULL};
    while (cursor_next(&c) && spool_append(spool, c.data, c.count * image_pixel_size(&image)))
        continue;
    /* A frame that was lent fails in a report of its own, so only the count tells. */
    const bool settled = c.first == image_pixels(&image);
    pool_clear(&pool);
    stack_clear(stack);
    stack->totals_pool = totals_pool;
    stack->totals = spool;
    return settled;
}

static enum quantity quantity_of(enum statistic statistic)
{
    switch (statistic) {
    case STATISTIC_SUM:
        return QUANTITY_SUM;
    case STATISTIC_STDDEV:
        return QUANTITY_SPREAD;
    case STATISTIC_COUNT:
        return QUANTITY_NEW;
    default:
        return QUANTITY_SAME;
    }
}

struct raster *stack_result(struct stack *stack, const struct image *like, struct result_form form,
                            struct pool *pool)
{
    const enum statistic statistic = stack->method.statistic;
    struct image image = *like;
    image.type = result_type(form, stack->frames.has_doubles);
    image.row_order = stack->totals ? stack->row_order : form.row_order;
    image.whole = false;
    if (statistic == STATISTIC_COUNT)
        image.holes = HOLES_ARE_NAN;
    if (statistic == STATISTIC_SUM && form.keeps)
        result_note_offsets(&image, pool->report);
    struct description *description = description_edit(&image, pool);
    if (!description)
        return NULL;
    description->cube = (struct cube){0};
    if (!result_describe(&image, quantity_of(statistic), pool))
        return NULL;
    return start_pass(stack, &image, false, pool);
}

void stack_clear(struct stack *stack)
{
    pool_clear(&stack->totals_pool);
    frames_clear(&stack->frames);
}
