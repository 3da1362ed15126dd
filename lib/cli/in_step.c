#include "cli/several.h"

#include "cli/pipe.h"
#include "reading/together.h"

#include <inttypes.h>

struct walk {
    struct reader readers[IN_STEP_MAX];
    struct follower inputs[IN_STEP_MAX];
    size_t count;
    uint64_t step; /* from 1 */
    struct cube narrowed;
};

void check_operands(char *const *operands, size_t count)
{
    size_t standard = 0;
    for (size_t i = 0; i < count; i++)
        standard += !strcmp(operands[i], "-");
    if (standard > 1)
        usage_error("only one file may be -, which is standard input");
}

static bool any_failed(const struct walk *walk)
{
    for (size_t i = 0; i < walk->count; i++)
        if (walk->readers[i].report.failed)
            return true;
    return false;
}

static bool may_be_outlasted(struct walk *walk, size_t input)
{
    for (size_t i = 0; i < walk->count; i++)
        if (i != input && !(walk->inputs[i].is_file && reader_has_one_image(&walk->readers[i])))
            return true;
    return false;
}

/* A pipe beside nothing but single images is not held up by a copy. */
static bool keep_first_images(struct walk *walk)
{
    for (size_t i = 0; i < walk->count; i++) {
        const bool needed = !walk->inputs[i].is_file && may_be_outlasted(walk, i);
        if (any_failed(walk) || (needed && !follower_keep(&walk->inputs[i])))
            return false;
    }
    return true;
}

/* False at the end and on failure. */
static bool advance(struct walk *walk)
{
    struct report *ended = NULL, *going = NULL;
    walk->step++;
    for (size_t i = 0; i < walk->count; i++) {
        struct report *report = &walk->readers[i].report;
        if (!follower_next(&walk->inputs[i]))
            ended = report;
        else if (follower_is_fresh(&walk->inputs[i]))
            going = report;
        if (report->failed)
            return false;
    }
    if (!going || !ended)
        return going != NULL;
    return FAIL(
        ended, "this has %" PRIu64 " images, and %.800s has more; each input needs as many, or one",
        walk->step - 1, going->subject);
}

static bool take_values(struct walk *walk, struct raster **values)
{
    size_t placed = 0; /* the input whose place the result will have */
    for (size_t i = 0; i < walk->count; i++) {
        values[i] = follower_values(&walk->inputs[i]);
        if (!values[i])
            return false;
        /* Of the two, the one that has moved on is at fault, and can say at which image. */
        const size_t culprit = follower_is_fresh(&walk->inputs[i]) ? i : 0, other = i - culprit;
        const char *name = walk->readers[other].report.subject;
        if (!raster_fits(values[culprit], &values[other]->image, name))
            return false;
        if (has_better_place(&values[i]->image, &values[placed]->image))
            placed = i;
        if (i != placed)
            image_compare_places(&values[i]->image, &values[placed]->image,
                                 walk->readers[placed].report.subject, &walk->readers[i].report);
    }
    return true;
}

/* A reader that is told that it has given the wanted image checks what it must, and stops. */
static void finish_readers(struct walk *walk)
{
    for (struct reader *reader = walk->readers; reader < walk->readers + walk->count; reader++) {
        reader->last_image = reader->number;
        if (reader->is_in_image && !any_failed(walk))
            reader_next(reader);
    }
}

/* A result that is a plane of a cube belongs to what -image leaves of that cube. */
static struct raster *narrow_cube(struct walk *walk, struct raster *result,
                                  const struct selection *steps)
{
    if (!result || !result->image.description || !steps->count)
        return result;
    struct description *description = description_edit(&result->image, result->pool);
    if (description)
        selection_narrow_cube(steps, walk->step, description, &walk->narrowed,
                              raster_report(result));
    return description ? result : NULL;
}

/* -image counts steps, since an input with one image is in all of them. */
static bool walk_through(struct run *run, struct walk *walk, const struct joining *joining)
{
    const struct selection *steps = settings_selection(&run->settings, &image_options);
    const uint64_t last = selection_last(steps);
    uint64_t taken = 0;
    for (; taken < last && advance(walk); taken++) {
        if (walk->step == 1 && last != 1 && !keep_first_images(walk))
            return false;
        if (!selection_has(steps, walk->step))
            continue;
        struct raster *values[IN_STEP_MAX];
        if (!take_values(walk, values))
            return false;
        const struct result_form form = {output_keeps(&run->output), pipe_row_order(&run->output)};
        struct raster *result = joining->join(joining->context, values, form);
        if (form.keeps)
            result = narrow_cube(walk, result, steps);
        if (!output_write(&run->output, result) || any_failed(walk))
            return false;
    }
    finish_readers(walk);
    const uint64_t missing = selection_missing(steps, taken);
    if (missing && !any_failed(walk))
        report_error(&walk->readers[0].report,
                     "no image %" PRIu64 ": the longest input has %" PRIu64 " image%s", missing,
                     taken, plural(taken));
    return true;
}

bool tool_in_step(struct run *run, char *const *operands, size_t count,
                  const struct joining *joining)
{
    const double *nodata = settings_nodata(&run->settings);
    struct walk walk = {0};
    bool sound = true;
    check_operands(operands, count);
    for (; sound && walk.count < count; walk.count++) {
        struct reader *reader = &walk.readers[walk.count];
        sound = tool_open(run, reader, operands[walk.count]);
        if (joining->channels_named)
            reader->channels_named = joining->channels_named[walk.count];
        if (sound)
            walk.inputs[walk.count] = follower_of(reader, nodata);
    }
    for (size_t i = 0; sound && i < count; i++)
        reader_look_for_kept(&walk.readers[i]);
    joining->check(joining->context, output_keeps(&run->output));
    sound = sound && walk_through(run, &walk, joining);
    for (size_t i = 0; i < walk.count; i++)
        sound &= tool_close(run, &walk.readers[i]);
    return sound;
}
