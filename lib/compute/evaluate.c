#include "compute/evaluate.h"

#include "compute/arithmetic.h"
#include "raster/order.h"

/* Several runs of this many samples fit the level 1 cache. */
enum { RUN = 256 };

/* The numbers among an expression's first steps are laid out once, and any others each time. */
enum { STEPS_LAID_OUT = 64 };

/* A place on the stack. Its values lie in its room, in an input's ring, or among the numbers. */
struct slot {
    struct values values;
    double *room;
};

/* It lies in a batch's scratch, and is followed by the runs that its rooms point to. */
struct machine {
    double *spare;     /* room for the result of an operation */
    bool met_infinity; /* in this batch, so arithmetic_to_floats is not worth trying */
    struct slot stack[];
};

/* One channel of some pixels of a batch. They start at pixel `first`, which is at `x` in `row`. */
struct run {
    uint64_t first, row;
    uint32_t x;
    size_t count, channel;
};

static struct values fill(double *to, double value, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = value;
    return (struct values){to, F64};
}

static void copy_channel(double *to, const struct ring *ring, uint64_t first, size_t channel,
                         size_t count)
{
    const struct image *image = &ring->input->image;
    const uint8_t *pixel = ring_at(ring, first);
    const void *from = pixel + channel * sample_traits[image->type].size;
    widen(to, from, image->type, image->channels, count);
}

/* For pixels that lie in one piece. Those of a grey image are used where they are. */
static struct values load_channel(double *room, const struct ring *ring, uint64_t first,
                                  size_t channel, size_t count)
{
    const struct image *image = &ring->input->image;
    if (image->channels == 1)
        return (struct values){ring_at(ring, first), image->type};
    copy_channel(room, ring, first, channel, count);
    return (struct values){room, F64};
}

/* The samples at the step's offset from those of the run, with NaN outside the image. */
static struct values load_neighbours(double *room, const struct ring *ring, const struct step *step,
                                     const struct run *run, size_t channel)
{
    const struct image *image = &ring->input->image;
    const int64_t width = image->width;
    const int64_t ahead = image->row_order == ROWS_TOP_DOWN ? step->down : -step->down;
    int64_t row = (int64_t)run->row + ahead, x = run->x;
    for (size_t done = 0, part; done < run->count; done += part, x = 0, row++) {
        part = at_most((uint64_t)(width - x), run->count - done);
        const int64_t left = x + step->right, right = left + (int64_t)part;
        const int64_t from = left > 0 ? left : 0, until = right < width ? right : width;
        const bool overlaps = row >= 0 && row < (int64_t)image->height && from < until;
        const size_t inside = overlaps ? (size_t)(until - from) : 0;
        const uint64_t first = (uint64_t)(row * width + from);
        if (inside == run->count)
            return load_channel(room, ring, first, channel, inside);
        if (inside < part)
            fill(room + done, NAN, part);
        if (inside)
            copy_channel(room + done + (from - left), ring, first, channel, inside);
    }
    return (struct values){room, F64};
}

static struct values load_samples(double *room, const struct calculation *c,
                                  const struct step *step, const struct run *run)
{
    const struct ring *ring = &c->inputs[step->input];
    const size_t usual = c->spreads[step->input] ? 0 : run->channel;
    const size_t channel = step->channel ? step->channel - 1U : usual;
    if (ring->has_rows)
        return load_neighbours(room, ring, step, run, channel);
    return load_channel(room, ring, run->first, channel, run->count);
}

static struct values load_places(double *room, const struct image *image, enum step_kind kind,
                                 const struct run *run)
{
    uint64_t row = run->row;
    uint32_t x = run->x;
    for (size_t done = 0, part; done < run->count; done += part, x = 0, row++) {
        part = at_most(run->count - done, image->width - x);
        if (kind == STEP_Y)
            fill(room + done, (double)row_from_top(image->row_order, image->height, row), part);
        else
            for (int32_t i = 0; i < (int32_t)part; i++)
                room[done + (size_t)i] = (int32_t)x + i;
    }
    return (struct values){room, F64};
}

/* What step `index` pushes. */
static struct values load(double *room, const struct calculation *c, size_t index,
                          const struct run *run)
{
    const struct step *step = &c->expression->steps[index];
    if (step->kind == STEP_SAMPLE)
        return load_samples(room, c, step, run);
    if (step->kind != STEP_NUMBER)
        return load_places(room, &c->stage.raster.image, step->kind, run);
    if (index < STEPS_LAID_OUT)
        return (struct values){c->numbers + index * RUN, F64};
    return fill(room, step->number, run->count);
}

static const double *as_doubles(struct slot *slot, size_t count)
{
    if (slot->values.type == F32) {
        widen(slot->room, slot->values.samples, F32, 1, count);
        slot->values = (struct values){slot->room, F64};
    }
    return slot->values.samples;
}

/* For an operation that has no loop of its own. Its operands are on the stack from `slot` up. */
static struct arithmetic arithmetic_at(const struct operation *operation, const struct slot *slot,
                                       size_t count)
{
    return (struct arithmetic){*operation->name, slot[0].values, slot[1].values, count};
}

static void apply(struct machine *machine, const struct operation *operation, struct slot *slot,
                  size_t count)
{
    double *result = machine->spare;
    if (operation->run) {
        const double *operands[OPERANDS_MAX];
        for (size_t i = 0; i < OPERANDS_MAX; i++)
            operands[i] = as_doubles(&slot[i < operation->operands ? i : 0], count);
        operation->run(result, operands, count);
    } else {
        const struct arithmetic arithmetic = arithmetic_at(operation, slot, count);
        arithmetic_to_doubles(result, &arithmetic);
    }
    machine->spare = slot->room;
    *slot = (struct slot){{result, F64}, result};
}

/* Takes the steps from `first` up to `end`, on an empty stack. */
static void take_steps(const struct calculation *c, struct machine *machine, size_t first,
                       size_t end, const struct run *run)
{
    struct slot *slot = machine->stack;
    for (size_t i = first; i < end; i++, slot++) {
        const struct operation *operation = c->expression->steps[i].operation;
        if (operation) {
            slot -= operation->operands;
            apply(machine, operation, slot, run->count);
        } else {
            slot->values = load(slot->room, c, i, run);
        }
    }
}

static void evaluate(void *to, const struct calculation *c, struct machine *machine,
                     const struct run *run, struct losses *losses)
{
    const struct expression *e = c->expression;
    const enum sample_type type = c->stage.raster.image.type;
    const size_t part = e->parts == 1 ? 0 : run->channel, end = e->bounds[part + 1];
    const struct operation *last = e->steps[end - 1].operation;
    const bool last_narrows =
        last && !last->run && type == F32 && !losses->watches_integers && !machine->met_infinity;
    take_steps(c, machine, e->bounds[part], end - last_narrows, run);
    if (last_narrows) {
        const struct arithmetic arithmetic = arithmetic_at(last, machine->stack, run->count);
        if (arithmetic_to_floats(to, &arithmetic))
            return;
        machine->met_infinity = true;
        apply(machine, last, machine->stack, run->count);
    }
    result_store(to, type, as_doubles(machine->stack, run->count), run->count, losses);
}

size_t evaluate_scratch(const struct expression *expression)
{
    const size_t stack = sizeof(struct machine) + expression->depth * sizeof(struct slot);
    return stack + CACHE_LINE + (expression->depth + 2) * sizeof(double[RUN]);
}

void evaluate_batch(const struct batched *stage, struct batch *batch)
{
    const struct calculation *c = (const struct calculation *)stage;
    const struct image *image = &stage->raster.image;
    const size_t size = sample_traits[image->type].size, pixel = image_pixel_size(image);
    struct machine *machine = batch->scratch;
    double *plane = start_of_line(machine->stack + c->expression->depth);
    machine->spare = plane + RUN;
    machine->met_infinity = false;
    for (size_t i = 0; i < c->expression->depth; i++)
        machine->stack[i].room = machine->spare + (i + 1) * RUN;
    for (size_t done = 0; done < batch->count; done += RUN) {
        const uint64_t first = batch->first + done;
        struct run run = {first, first / image->width, (uint32_t)(first % image->width),
                          at_most(batch->count - done, RUN), 0};
        uint8_t *to = (uint8_t *)batch->pixels + done * pixel;
        for (; run.channel < image->channels; run.channel++, to += size) {
            evaluate(image->channels == 1 ? (void *)to : plane, c, machine, &run, &batch->losses);
            if (image->channels > 1)
                copy_strided(to, (ptrdiff_t)pixel, plane, (ptrdiff_t)size, size, run.count);
        }
    }
}

bool evaluate_prepare(struct calculation *calculation)
{
    const struct expression *e = calculation->expression;
    const size_t steps = at_most(e->bounds[e->parts], STEPS_LAID_OUT);
    void *room =
        pool_bytes(calculation->stage.raster.pool, CACHE_LINE + steps * sizeof(double[RUN]));
    if (!room)
        return false;
    double *numbers = start_of_line(room);
    for (size_t i = 0; i < steps; i++)
        if (e->steps[i].kind == STEP_NUMBER)
            fill(numbers + i * RUN, e->steps[i].number, RUN);
    calculation->numbers = numbers;
    return true;
}
