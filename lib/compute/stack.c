#include "compute/stack.h"

#include "mapping/rank.h"

#include <math.h>

/* Totals take as much room as six frames of floats, so they are not stored after every few. */
enum { FRAMES_UNSETTLED = 32 };

/* The median of more frames is found by counting, which needs no room for each of them. */
enum { FRAMES_SORTED = 1024, COUNTED_STRIP_SAMPLES = 500 };

enum { STRIP_SAMPLES = 8192, CACHE_LINE_SAMPLES = 8 };
#define ALL_STRIPS (4 * MIB)

struct stack {
    struct raster raster;
    enum statistic statistic;
    struct frames *frames; /* those that are not settled */

    /* The totals of the others, one strip after another, each as it lies in `work`. */
    struct pool totals_pool;
    struct spool *totals;

    size_t strip;         /* in pixels */
    size_t stride;        /* in samples */
    double *work;         /* a strip for each of the totals; for the median, for each frame */
    double *samples;      /* a strip of a frame, and then of the result */
    uint64_t result_from; /* the first pixel of that */
};

static void release(void *stack)
{
    pool_clear(&((struct stack *)stack)->totals_pool);
}

bool stack_is_full(const struct stack *stack)
{
    return stack->statistic != STATISTIC_MEDIAN && stack->frames->count >= FRAMES_UNSETTLED;
}

static bool is_counted(const struct stack *stack)
{
    return stack->frames->count > FRAMES_SORTED;
}

static bool allocate_strips(struct stack *stack)
{
    struct pool *pool = stack->raster.pool;
    const struct image *image = &stack->raster.image;
    const bool sorted = stack->statistic == STATISTIC_MEDIAN && !is_counted(stack);
    const uint64_t strips = sorted ? stack->frames->count : TOTALS;
    const size_t most = is_counted(stack) ? COUNTED_STRIP_SAMPLES : STRIP_SAMPLES;
    const size_t samples = at_most(ALL_STRIPS / sizeof(double) / strips, most);
    stack->strip = at_most(image_pixels(image), samples / image->channels + 1);
    stack->stride = stack->strip * image->channels;
    /* Strips that start a power of two apart would fight for the same places in the cache. */
    if (stack->stride >= STRIP_SAMPLES / 8)
        stack->stride = ((stack->stride / CACHE_LINE_SAMPLES + 1) | 1) * CACHE_LINE_SAMPLES;
    stack->work = pool_bytes(pool, size_mul(strips, stack->stride * sizeof(double)));
    stack->samples = pool_bytes(pool, stack->stride * sizeof(double));
    return stack->work && stack->samples;
}

static bool prepare(struct stack *stack)
{
    return frames_seal(stack->frames) && (stack->work || allocate_strips(stack));
}

static struct totals totals_in_work(const struct stack *stack)
{
    double *work = stack->work;
    return (struct totals){work, work + stack->stride, work + 2 * stack->stride};
}

static size_t totals_size(const struct stack *stack)
{
    return TOTALS * stack->stride * sizeof *stack->work;
}

static bool load_totals(struct stack *stack, uint64_t first)
{
    const size_t size = totals_size(stack);
    if (stack->totals)
        return spool_read(stack->totals, first / stack->strip * size, stack->work, size);
    memset(stack->work, 0, size);
    return true;
}

static size_t strip_pixels(const struct stack *stack, uint64_t first)
{
    return at_most(image_pixels(&stack->raster.image) - first, stack->strip);
}

/* Takes a strip of each frame into `work`, in the order in which they came. */
static bool gather(struct stack *stack, uint64_t first)
{
    const bool median = stack->statistic == STATISTIC_MEDIAN;
    const size_t pixels = strip_pixels(stack, first), count = pixels * stack->raster.image.channels;
    if (!median && !load_totals(stack, first))
        return false;
    for (size_t frame = 0; frame < stack->frames->count; frame++) {
        double *to = median ? stack->work + frame * stack->stride : stack->samples;
        if (!frames_read(stack->frames, frame, first, pixels, F64, to))
            return false;
        if (!median)
            totals_add(totals_in_work(stack), stack->statistic, to, count);
    }
    return true;
}

bool stack_settle(struct stack *stack)
{
    struct pool pool = {.report = raster_report(&stack->raster)};
    struct spool *totals = prepare(stack) ? frames_new_spool(stack->frames, &pool) : NULL;
    const uint64_t pixels = image_pixels(&stack->raster.image);
    for (uint64_t first = 0; totals && first < pixels; first += stack->strip)
        if (!gather(stack, first) || !spool_append(totals, stack->work, totals_size(stack)))
            totals = NULL;
    release(stack);
    stack->totals_pool = pool;
    stack->totals = totals;
    frames_clear(stack->frames);
    return totals != NULL;
}

/* A strip of each frame, as one pixel with a channel for each sample. It is read in passes. */
struct pile {
    struct raster raster;
    struct frames *frames;
    uint64_t first; /* the strip, in a frame's pixels */
    size_t pixels;
    bool failed; /* which a frame that was lent tells only its own report */
};

static bool read_pile(struct raster *raster, uint64_t frame, size_t count, void *to)
{
    struct pile *pile = (struct pile *)raster;
    for (size_t i = 0; i < count && !pile->failed; i++) {
        void *strip = (uint8_t *)to + i * image_pixel_size(&raster->image);
        pile->failed = !frames_read(pile->frames, frame + i, pile->first, pile->pixels,
                                    raster->image.type, strip);
    }
    return !pile->failed;
}

static uint64_t middle_rank(const void *context, size_t which, uint64_t valid)
{
    (void)context;
    return (valid - 1 + which) / 2;
}

static bool count_medians(struct stack *stack, uint64_t first, size_t count)
{
    const struct image image = {.width = 1,
                                .height = stack->frames->count,
                                .channels = (uint32_t)count,
                                .type = stack->frames->has_doubles ? F64 : F32};
    struct pool pool = {.report = raster_report(&stack->raster)};
    struct pile pile = {.raster = {.image = image, .pool = &pool, .read = read_pile},
                        stack->frames,
                        first,
                        strip_pixels(stack, first)};
    const struct ranking middles = {count, 2, middle_rank, .none = NAN};
    const double *pairs = ranks_find(&pile.raster, &middles);
    for (size_t i = 0; pairs && i < count; i++)
        stack->samples[i] = (pairs[2 * i] + pairs[2 * i + 1]) / 2;
    pool_clear(&pool);
    return pairs && !pile.failed;
}

static bool compute_strip(struct stack *stack, uint64_t first)
{
    const size_t count = strip_pixels(stack, first) * stack->raster.image.channels;
    stack->result_from = first;
    if (is_counted(stack))
        return count_medians(stack, first, count);
    if (!gather(stack, first))
        return false;
    if (stack->statistic == STATISTIC_MEDIAN)
        medians_of(stack->samples, stack->work, (size_t)stack->frames->count, stack->stride, count);
    else
        totals_finish(stack->samples, totals_in_work(stack), stack->statistic, count);
    return true;
}

static bool read_result(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct stack *stack = (struct stack *)raster;
    const size_t channels = raster->image.channels;
    for (size_t done = 0, part; done < count; done += part) {
        const size_t within = (size_t)((first + done) % stack->strip);
        const uint64_t from = first + done - within;
        if (from != stack->result_from && !compute_strip(stack, from))
            return false;
        part = at_most(count - done, stack->strip - within);
        memcpy((double *)to + done * channels, stack->samples + within * channels,
               part * image_pixel_size(&raster->image));
    }
    return true;
}

struct stack *stack_new(struct pool *pool, const struct image *like, enum statistic statistic,
                        struct frames *frames)
{
    struct stack *stack = pool_object(pool, sizeof *stack, release);
    if (!stack)
        return NULL;
    const struct image image = {.format = "pfm",
                                .width = like->width,
                                .height = like->height,
                                .channels = like->channels,
                                .type = F64,
                                .byte_order = host_order(),
                                .row_order = ROWS_BOTTOM_UP,
                                .scale = like->scale};
    stack->raster =
        (struct raster){.image = image, .pool = pool, .read = read_result, .random = true};
    stack->statistic = statistic;
    stack->frames = frames;
    stack->result_from = UINT64_MAX;
    return stack;
}

struct raster *stack_result(struct stack *stack)
{
    return prepare(stack) ? &stack->raster : NULL;
}
