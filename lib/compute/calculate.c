/* Each step of the expression runs over many samples of one channel before the next step does. */
#include "compute/calculate.h"

#include "io/cpu.h"
#include "raster/channels.h"
#include "raster/order.h"

#include <float.h>
#include <math.h>

/* A batch of pixels is read from each input at once. Some runs of it fit the level 1 cache. */
enum { RUN = 256 };

/* The numbers among an expression's first steps are laid out once, and any others each time. */
enum { STEPS_LAID_OUT = 64 };

struct calculation {
    struct raster raster;
    const struct expression *expression;
    struct raster *inputs[EXPRESSION_INPUTS_MAX]; /* NULL if not used */
    size_t batch;
    const double **stack;
    double **rooms, *spare; /* for a run at each depth of the stack, and for a result */
    double (*numbers)[RUN]; /* by step */
    bool overflowed;
};

/* Some pixels of the batch, which start at pixel `first` of the image. */
struct run {
    uint64_t first;
    size_t within_batch, count, channel;
};

static void fill(double *to, double value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = value;
}

static void widen(double *restrict to, const void *from, enum sample_type type, size_t step,
                  size_t count)
{
    if (type == F32 && step == 1)
        for (size_t i = 0; i < count; i++)
            to[i] = ((const float *)from)[i];
    else
        for (size_t i = 0; i < count; i++)
            to[i] = real_at(from, type, i * step);
}
AVX2_TWIN(void, widen,
          (double *restrict to, const void *from, enum sample_type type, size_t step, size_t count),
          widen(to, from, type, step, count))

/* CPUs differ in the NaN that they make, so all become one. Notes if a value is beyond a float. */
static void narrow(float *restrict to, const double *from, size_t count, bool *overflowed)
{
    int invalid = 0, overflows = 0;
    for (size_t i = 0; i < count; i++) {
        to[i] = (float)from[i];
        invalid |= !(fabsf(to[i]) <= FLT_MAX);
    }
    if (!invalid)
        return;
    for (size_t i = 0; i < count; i++) {
        overflows |= (fabsf(to[i]) > FLT_MAX) & (fabs(from[i]) <= DBL_MAX);
        to[i] = to[i] == to[i] ? to[i] : NAN;
    }
    *overflowed |= overflows != 0;
}
AVX2_TWIN(void, narrow, (float *restrict to, const double *from, size_t count, bool *overflowed),
          narrow(to, from, count, overflowed))

static void load_samples(double *to, const struct raster *input, size_t named,
                         const struct run *run)
{
    const struct image *image = &input->image;
    const size_t channel = named ? named - 1 : image->channels < 3 ? 0 : run->channel;
    const size_t index = run->within_batch * image->channels + channel;
    const void *from = (const uint8_t *)input->block + index * sample_traits[image->type].size;
    FASTEST(widen)(to, from, image->type, image->channels, run->count);
}

static void load_places(double *to, const struct image *image, enum step_kind kind,
                        const struct run *run)
{
    uint64_t y = image->height - 1 - run->first / image->width;
    uint32_t x = (uint32_t)(run->first % image->width);
    for (size_t done = 0, part; done < run->count; done += part, x = 0, y--) {
        part = at_most(run->count - done, image->width - x);
        if (kind == STEP_Y)
            fill(to + done, (double)y, part);
        else
            for (int32_t i = 0; i < (int32_t)part; i++)
                to[done + (size_t)i] = (int32_t)x + i;
    }
}

/* Its operands are on the stack from `depth` up. */
static void apply(struct calculation *c, const struct operation *operation, size_t depth,
                  size_t count)
{
    const double *operands[OPERANDS_MAX];
    for (size_t i = 0; i < OPERANDS_MAX; i++)
        operands[i] = c->stack[depth + (i < operation->operands ? i : 0)];
    double *result = c->spare;
    operation->run(result, operands, count);
    c->spare = c->rooms[depth];
    c->stack[depth] = c->rooms[depth] = result;
}

static const double *evaluate(struct calculation *c, const struct run *run)
{
    const struct expression *e = c->expression;
    const size_t part = e->parts == 1 ? 0 : run->channel;
    for (size_t i = e->bounds[part], depth = 0; i < e->bounds[part + 1]; i++, depth++) {
        const struct step *step = &e->steps[i];
        if (step->kind == STEP_APPLY) {
            depth -= step->operation->operands;
            apply(c, step->operation, depth, run->count);
            continue;
        }
        double *room = c->rooms[depth];
        if (step->kind == STEP_SAMPLE)
            load_samples(room, c->inputs[step->input], step->channel, run);
        else if (step->kind != STEP_NUMBER)
            load_places(room, &c->raster.image, step->kind, run);
        else if (i < STEPS_LAID_OUT)
            room = c->numbers[i];
        else
            fill(room, step->number, run->count);
        c->stack[depth] = room;
    }
    return c->stack[0];
}

static void compute_run(struct calculation *c, struct run run, float *to)
{
    const size_t channels = c->raster.image.channels;
    float plane[RUN];
    for (run.channel = 0; run.channel < channels; run.channel++) {
        const double *results = evaluate(c, &run);
        FASTEST(narrow)(channels == 1 ? to : plane, results, run.count, &c->overflowed);
        for (size_t i = 0; channels > 1 && i < run.count; i++)
            to[i * channels + run.channel] = plane[i];
    }
}

static bool read_batch(struct calculation *c, uint64_t first, size_t count)
{
    for (size_t i = 0; i < c->expression->inputs; i++) {
        struct raster *input = c->inputs[i];
        if (input && !(raster_block(input) && input->read(input, first, count, input->block)))
            return false;
    }
    return true;
}

static bool read_calculation(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct calculation *c = (struct calculation *)raster;
    for (size_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, c->batch);
        if (!read_batch(c, first + done, part))
            return false;
        for (size_t i = 0; i < part; i += RUN) {
            const struct run run = {first + done + i, i, at_most(part - i, RUN), 0};
            compute_run(c, run, (float *)to + (done + i) * raster->image.channels);
        }
    }
    if (c->overflowed)
        report_note(raster_report(raster),
                    "32-bit floats cannot hold results beyond 3.4e38, which overflow to infinity");
    return true;
}

static uint32_t colours(const struct raster *input)
{
    return image_colours(&input->image) - input->image.spare;
}

static struct raster *prepare_input(struct raster *input, char name, struct input_use use)
{
    const uint32_t channels = input->image.channels;
    if (use.last_channel > channels) {
        report_error(raster_report(input), "%c%d: the image has %u channel%s", name,
                     use.last_channel, (unsigned)channels, plural(channels));
        return NULL;
    }
    /* A grey image keeps its alpha if that is named. */
    if (use.whole && !(colours(input) == 1 && use.last_channel == 2))
        input = raster_for_pfm(input);
    return raster_orient(input, ROWS_BOTTOM_UP);
}

static bool uses_any(const struct expression *e)
{
    bool used = false;
    for (size_t i = 0; i < e->inputs; i++)
        used |= expression_uses(e, i);
    return used;
}

/* An expression that names no input has as many channels as the first. */
static uint32_t result_channels(const struct expression *e, struct raster *const *inputs)
{
    bool colour = e->parts == 3 || (!uses_any(e) && colours(inputs[0]) == 3);
    for (size_t i = 0; i < e->inputs; i++)
        colour |= e->uses[i].whole && colours(inputs[i]) == 3;
    return colour ? 3 : 1;
}

static bool allocate(struct calculation *c)
{
    struct pool *pool = c->raster.pool;
    const struct expression *e = c->expression;
    double(*runs)[RUN] = pool_bytes(pool, (e->depth + 1 + STEPS_LAID_OUT) * sizeof *runs);
    c->stack = pool_bytes(pool, e->depth * sizeof *c->stack);
    c->rooms = pool_bytes(pool, e->depth * sizeof *c->rooms);
    if (!runs || !c->stack || !c->rooms)
        return false;
    for (size_t i = 0; i < e->depth; i++)
        c->rooms[i] = *runs++;
    c->spare = *runs++;
    c->numbers = runs;
    for (size_t i = 0; i < e->bounds[e->parts] && i < STEPS_LAID_OUT; i++)
        if (e->steps[i].kind == STEP_NUMBER)
            fill(c->numbers[i], e->steps[i].number, RUN);
    return true;
}

struct raster *raster_calculate(const struct expression *expression, struct raster *const *inputs)
{
    const struct image image = {.format = "pfm",
                                .width = inputs[0]->image.width,
                                .height = inputs[0]->image.height,
                                .channels = result_channels(expression, inputs),
                                .type = F32,
                                .byte_order = host_order(),
                                .row_order = ROWS_BOTTOM_UP};
    struct calculation *c = raster_new(inputs[0]->pool, sizeof *c, &image, read_calculation, true);
    /* If no sample is needed, the size would rest on nothing but a header's word. */
    if (!c || (!uses_any(expression) && !inputs[0]->random && !raster_drain(inputs[0])))
        return NULL;
    c->expression = expression;
    c->batch = raster_block_pixels(&c->raster);
    for (size_t i = 0; i < expression->inputs; i++) {
        if (!expression_uses(expression, i)) {
            /* A lone input may be there only to give the size. */
            if (expression->inputs > 1)
                report_note(raster_report(inputs[i]), "the expression does not use this file, %c",
                            (char)('a' + i));
            continue;
        }
        c->inputs[i] = prepare_input(inputs[i], (char)('a' + i), expression->uses[i]);
        if (!c->inputs[i])
            return NULL;
        c->raster.random &= c->inputs[i]->random;
        c->batch = at_most(c->batch, raster_block_pixels(c->inputs[i]));
    }
    return allocate(c) ? &c->raster : NULL;
}
