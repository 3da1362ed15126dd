/* Works out what an expression's result is, and joins its inputs to the machine in evaluate.c. */
#include "compute/calculate.h"

#include "compute/evaluate.h"
#include "raster/channels.h"
#include "raster/order.h"

#include <inttypes.h>

/* A cheaper expression is done in less time than it takes to hand its pixels to another CPU. */
static const double cost_for_threads = 12, cost_of_copy = 16;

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
    const uint32_t whole = whole_channels(&input->image, form);
    return !use->whole || whole == 1 || whole >= wanted ||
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

static bool start(struct calculation *c)
{
    const struct expression *e = c->expression;
    const double cost = (double)e->cost / (double)e->parts;
    struct batch_plan plan = {.pixels = raster_block_pixels(&c->stage.raster),
                              .scratch_size = evaluate_scratch(e),
                              .cost = cost < cost_for_threads ? 0 : cost / cost_of_copy,
                              .load = load,
                              .make = evaluate_batch};
    for (size_t i = 0; i < e->inputs; i++) {
        const struct raster *input = c->inputs[i].input;
        if (!input)
            continue;
        plan.pixels = at_most(plan.pixels, raster_block_pixels(input));
        plan.keep_helps |= input->image.type == F64;
        plan.watches_integers |= input->image.type == F64 && input->image.whole;
    }
    if (!evaluate_prepare(c) || !batched_start(&c->stage, &plan))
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
    if (!first)
        return NULL;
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
