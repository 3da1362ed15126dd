/* Each step of the expression runs over many samples of one channel before the next step does. */
#include "compute/calculate.h"

#include "compute/batches.h"
#include "raster/channels.h"
#include "raster/order.h"

#include <inttypes.h>
#include <math.h>

/* Several runs of this many samples fit the level 1 cache. */
enum { RUN = 256 };

/* The numbers among an expression's first steps are laid out once, and any others each time. */
enum { STEPS_LAID_OUT = 64 };

/* A cheaper expression is done in less time than it takes to hand its pixels to another CPU. */
static const double cost_for_threads = 12, cost_of_copy = 16;

struct calculation {
    struct batched stage;
    const struct expression *expression;
    struct ring inputs[EXPRESSION_INPUTS_MAX]; /* with no raster if it is not used */
    bool spreads[EXPRESSION_INPUTS_MAX];       /* it is grey, and serves every channel */
    double (*numbers)[RUN];                    /* by step */
};

/* A place on the stack of the machine that takes the steps. */
struct slot {
    const double *values;
    double *room;
};

/* It lies in a batch's scratch, and is followed by the runs that its rooms point to. */
struct machine {
    double *spare; /* room for the result of an operation */
    struct slot stack[];
};

/* Some pixels of a batch, which start at pixel `first` of the image. */
struct run {
    uint64_t first;
    size_t count, channel;
};

static void fill(double *to, double value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = value;
}

static void load_channel(double *to, const struct ring *ring, struct run run)
{
    const struct image *image = &ring->input->image;
    const uint8_t *pixel = ring_at(ring, run.first);
    const void *from = pixel + run.channel * sample_traits[image->type].size;
    widen(to, from, image->type, image->channels, run.count);
}

/* The samples at the step's offset from those of the run, with NaN outside the image. */
static void load_neighbours(double *to, const struct ring *ring, const struct step *step,
                            struct run run)
{
    const struct image *image = &ring->input->image;
    const int64_t width = image->width;
    const int64_t ahead = image->row_order == ROWS_TOP_DOWN ? step->down : -step->down;
    int64_t row = (int64_t)run.first / width + ahead, x = (int64_t)run.first % width;
    for (size_t done = 0, part; done < run.count; done += part, x = 0, row++) {
        part = at_most((uint64_t)(width - x), run.count - done);
        const int64_t left = x + step->right, right = left + (int64_t)part;
        const int64_t from = left > 0 ? left : 0, until = right < width ? right : width;
        const bool overlaps = row >= 0 && row < (int64_t)image->height && from < until;
        if (!overlaps || from > left || until < right)
            fill(to + done, NAN, part);
        if (!overlaps)
            continue;
        const struct run inside = {(uint64_t)(row * width + from), (size_t)(until - from),
                                   run.channel};
        load_channel(to + done + (from - left), ring, inside);
    }
}

static void load_samples(double *to, const struct calculation *c, const struct step *step,
                         struct run run)
{
    const struct ring *ring = &c->inputs[step->input];
    if (step->channel)
        run.channel = step->channel - 1U;
    else if (c->spreads[step->input])
        run.channel = 0;
    if (ring->has_rows)
        load_neighbours(to, ring, step, run);
    else
        load_channel(to, ring, run);
}

static void load_places(double *to, const struct image *image, enum step_kind kind, struct run run)
{
    uint64_t row = run.first / image->width;
    uint32_t x = (uint32_t)(run.first % image->width);
    for (size_t done = 0, part; done < run.count; done += part, x = 0, row++) {
        part = at_most(run.count - done, image->width - x);
        if (kind == STEP_Y)
            fill(to + done, (double)row_from_top(image->row_order, image->height, row), part);
        else
            for (int32_t i = 0; i < (int32_t)part; i++)
                to[done + (size_t)i] = (int32_t)x + i;
    }
}

/* Its operands are on the stack from `slot` up. */
static void apply(struct machine *machine, const struct operation *operation, struct slot *slot,
                  size_t count)
{
    const double *operands[OPERANDS_MAX];
    for (size_t i = 0; i < OPERANDS_MAX; i++)
        operands[i] = slot[i < operation->operands ? i : 0].values;
    double *result = machine->spare;
    operation->run(result, operands, count);
    machine->spare = slot->room;
    slot->values = slot->room = result;
}

static const double *evaluate(const struct calculation *c, struct machine *machine, struct run run)
{
    const struct expression *e = c->expression;
    const size_t part = e->parts == 1 ? 0 : run.channel;
    struct slot *slot = machine->stack;
    for (size_t i = e->bounds[part]; i < e->bounds[part + 1]; i++, slot++) {
        const struct step *step = &e->steps[i];
        if (step->kind == STEP_APPLY) {
            slot -= step->operation->operands;
            apply(machine, step->operation, slot, run.count);
            continue;
        }
        slot->values = slot->room;
        if (step->kind == STEP_SAMPLE)
            load_samples(slot->room, c, step, run);
        else if (step->kind != STEP_NUMBER)
            load_places(slot->room, &c->stage.raster.image, step->kind, run);
        else if (i < STEPS_LAID_OUT)
            slot->values = c->numbers[i];
        else
            fill(slot->room, step->number, run.count);
    }
    return machine->stack->values;
}

static size_t machine_size(size_t depth)
{
    const size_t stack = sizeof(struct machine) + depth * sizeof(struct slot);
    return stack + CACHE_LINE + (depth + 1) * sizeof(double[RUN]);
}

static struct machine *start_machine(void *scratch, size_t depth)
{
    struct machine *machine = scratch;
    machine->spare = start_of_line(machine->stack + depth);
    for (size_t i = 0; i < depth; i++)
        machine->stack[i].room = machine->spare + (i + 1) * RUN;
    return machine;
}

static void make(const struct batched *stage, struct batch *batch)
{
    const struct calculation *c = (const struct calculation *)stage;
    const struct image *image = &stage->raster.image;
    const size_t size = sample_traits[image->type].size, pixel = image_pixel_size(image);
    struct machine *machine = start_machine(batch->scratch, c->expression->depth);
    for (size_t done = 0; done < batch->count; done += RUN) {
        struct run run = {batch->first + done, at_most(batch->count - done, RUN), 0};
        uint8_t *to = (uint8_t *)batch->pixels + done * pixel;
        for (; run.channel < image->channels; run.channel++, to += size) {
            const double *results = evaluate(c, machine, run);
            void *plane = image->channels == 1 ? (void *)to : machine->spare;
            result_store(plane, image->type, results, run.count, &batch->losses);
            if (image->channels > 1)
                copy_strided(to, (ptrdiff_t)pixel, plane, (ptrdiff_t)size, size, run.count);
        }
    }
}

static bool load(struct batched *stage, struct batch *batch)
{
    struct calculation *c = (struct calculation *)stage;
    for (size_t i = 0; i < c->expression->inputs; i++)
        if (c->inputs[i].input && !ring_load(&c->inputs[i], batch))
            return false;
    return true;
}

/* How many of an input's channels a name with no number stands for. */
static uint32_t whole_channels(const struct image *image, struct result_form form)
{
    if (form.keeps)
        return image->channels;
    return image_colours(image) - image->spare == 3 ? 3 : 1;
}

static bool uses_any(const struct expression *e)
{
    bool used = false;
    for (size_t i = 0; i < e->inputs; i++)
        used |= expression_uses(e, i);
    return used;
}

/*
 * The image whose channels the result takes over, or NULL if the result's are new. It is the first
 * with the most of those named with no number, or the first input if the expression names none.
 */
static const struct image *channel_source(const struct expression *e, struct raster *const *inputs,
                                          struct result_form form)
{
    if (e->parts > 1)
        return NULL;
    const struct image *source = uses_any(e) ? NULL : &inputs[0]->image;
    for (size_t i = 0; i < e->inputs; i++) {
        const struct image *image = &inputs[i]->image;
        const bool has_more = !source || whole_channels(image, form) > whole_channels(source, form);
        if (e->uses[i].whole && has_more)
            source = image;
    }
    return source;
}

/* `first` is the image whose header the result has, and which the channels' numbers refer to. */
static bool describe_channels(struct image *image, const struct image *source,
                              const struct image *first, struct pool *pool)
{
    image->alpha = source && source->alpha;
    image->spare = source ? source->spare : image->channels == 2 || image->channels == 4;
    image->tupltype = source ? source->tupltype : NULL;
    const struct image nothing = {.type = image->type};
    struct channel *channels = description_edit_channels(
        description_edit(image, pool), source ? source : &nothing, image->channels, pool);
    for (size_t i = 0; channels && source != first && i < image->channels; i++)
        channels[i].source = 0;
    return channels != NULL;
}

static bool describe(struct image *image, const struct expression *e, struct raster *const *inputs,
                     const struct image *source)
{
    struct pool *pool = inputs[0]->pool;
    bool has_neighbours = false;
    image->description = inputs[0]->image.description;
    for (size_t i = 0; i < e->inputs; i++) {
        const struct image *input = &inputs[i]->image;
        has_neighbours |= e->uses[i].has_neighbours;
        if (!image->holes && input->holes) {
            image->holes = HOLES_WERE_MARKED;
            image->nodata = input->nodata;
        }
        if (i && !image_inherit(image, input, pool))
            return false;
    }
    if ((has_neighbours || image->channels > 1) && !result_drop_bayer(image, pool))
        return false;
    return describe_channels(image, source, &inputs[0]->image, pool) &&
           result_describe(image, QUANTITY_NEW, pool);
}

static bool has_channels(const struct calculation *c, size_t index, const struct raster *input,
                         struct result_form form)
{
    const struct input_use *use = &c->expression->uses[index];
    const char name = (char)('a' + index);
    const uint32_t own = input->image.channels, wanted = c->stage.raster.image.channels;
    if (use->last_channel > own)
        return FAIL(raster_report(input), "%c%d: the image has %" PRIu32 " channel%s", name,
                    use->last_channel, own, plural(own));
    return !form.keeps || !use->whole || own == 1 || own >= wanted ||
           FAIL(raster_report(input),
                "the channels differ: this has %" PRIu32 ", and the result %" PRIu32
                "; name them one by one, as in %c1, or pick them with -channel",
                own, wanted, name);
}

static bool take_input(struct calculation *c, size_t index, struct raster *input,
                       struct result_form form)
{
    const struct input_use *use = &c->expression->uses[index];
    const struct image *image = &input->image;
    if (!has_channels(c, index, input, form))
        return false;
    c->spreads[index] = whole_channels(image, form) == 1;
    /* A channel after the colours is not dropped if it is named. */
    const bool names_extra = (image->alpha || image->spare) &&
                             use->last_channel == image->channels &&
                             whole_channels(image, form) + 1 == image->channels;
    if (use->whole && !form.keeps && !names_extra)
        input = raster_for_pfm(input);
    const bool top_down = form.row_order == ROWS_TOP_DOWN;
    c->inputs[index] = (struct ring){.input = raster_orient(input, form.row_order),
                                     .before = top_down ? use->rows_above : use->rows_below,
                                     .after = top_down ? use->rows_below : use->rows_above,
                                     .has_rows = use->has_neighbours};
    return c->inputs[index].input != NULL;
}

static bool lay_out_numbers(struct calculation *c)
{
    const struct expression *e = c->expression;
    const size_t steps = at_most(e->bounds[e->parts], STEPS_LAID_OUT);
    void *room = pool_bytes(c->stage.raster.pool, CACHE_LINE + steps * sizeof *c->numbers);
    if (!room)
        return false;
    c->numbers = start_of_line(room);
    for (size_t i = 0; i < steps; i++)
        if (e->steps[i].kind == STEP_NUMBER)
            fill(c->numbers[i], e->steps[i].number, RUN);
    return true;
}

static bool start(struct calculation *c)
{
    const struct expression *e = c->expression;
    const double cost = (double)e->cost / (double)e->parts;
    struct batch_plan plan = {.pixels = raster_block_pixels(&c->stage.raster),
                              .scratch_size = machine_size(e->depth),
                              .cost = cost < cost_for_threads ? 0 : cost / cost_of_copy,
                              .load = load,
                              .make = make};
    for (size_t i = 0; i < e->inputs; i++) {
        const struct raster *input = c->inputs[i].input;
        if (!input)
            continue;
        plan.pixels = at_most(plan.pixels, raster_block_pixels(input));
        plan.keep_helps |= input->image.type == F64;
        plan.watches_integers |= input->image.type == F64 && input->image.whole;
    }
    if (!lay_out_numbers(c) || !batched_start(&c->stage, &plan))
        return false;
    for (size_t i = 0; i < e->inputs; i++)
        if (c->inputs[i].input && !ring_allocate(&c->inputs[i], &c->stage))
            return false;
    return true;
}

static bool has_doubles(const struct expression *e, struct raster *const *inputs)
{
    for (size_t i = 0; i < e->inputs; i++)
        if (inputs[i]->image.type == F64 && (expression_uses(e, i) || !uses_any(e)))
            return true;
    return false;
}

struct raster *raster_calculate(const struct expression *expression, struct raster *const *inputs,
                                struct result_form form)
{
    struct raster *first = inputs[0];
    const struct image *source = channel_source(expression, inputs, form);
    const uint64_t channels = source ? whole_channels(source, form) : expression->parts;
    struct image image = {.format = "pfm",
                          .type = result_type(form, has_doubles(expression, inputs)),
                          .byte_order = host_order(),
                          .row_order = form.row_order};
    if (!image_set_size(&image, first->image.width, first->image.height, channels,
                        raster_report(first)) ||
        (form.keeps && !describe(&image, expression, inputs, source)))
        return NULL;
    struct calculation *c = batched_new(first->pool, sizeof *c, &image);
    /* If no sample is needed, the size would rest on nothing but a header's word. */
    if (!c || (!uses_any(expression) && !first->random && !raster_drain(first)))
        return NULL;
    c->expression = expression;
    for (size_t i = 0; i < expression->inputs; i++) {
        if (expression_uses(expression, i)) {
            if (!take_input(c, i, inputs[i], form))
                return NULL;
        } else if (expression->inputs > 1) { /* a lone input may be there only to give the size */
            report_note(raster_report(inputs[i]), "the expression does not use this file, %c",
                        (char)('a' + i));
        }
    }
    return start(c) ? &c->stage.raster : NULL;
}
