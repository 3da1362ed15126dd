/* A file that is one array of samples stays open, while there is room. Other images are copied. */
#include "cli/several.h"

#include "cli/pipe.h"
#include "compute/stack.h"
#include "reading/together.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/resource.h>

/* The spare descriptors are for the file that is being copied, the spools, and what we inherit. */
enum { LENT_MAX = 32, DESCRIPTORS_SPARE = 16 };

struct gathering {
    struct run *run;
    struct report report;
    struct pool pool;
    struct stack stack;

    /* What is true of all the frames so far, and where the size and the place came from. */
    struct image image;
    const char *first_name, *placed_name;
    uint64_t frames;
    bool meanings_differ;

    /* One more than may be lent is for the input that is being read, and one for `early`. */
    struct reader readers[LENT_MAX + 2];
    bool lent[LENT_MAX + 2];
    size_t lent_count, lent_limit;
    const char *early; /* the operand that is open already, in the last reader; may be NULL */
};

static size_t lending_limit(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur < DESCRIPTORS_SPARE)
        return 0;
    return at_most((uint64_t)limit.rlim_cur - DESCRIPTORS_SPARE, LENT_MAX);
}

static bool close_lent(struct gathering *g)
{
    bool sound = true;
    for (size_t i = 0; i < COUNT_OF(g->readers); i++) {
        if (g->lent[i]) {
            reader_finish(&g->readers[i]);
            sound &= tool_close(g->run, &g->readers[i]);
        }
        g->lent[i] = false;
    }
    g->lent_count = 0;
    return sound;
}

/* Such a raster is read at will, and keeps no decoder's memory. */
static bool lies_in_file(const struct reader *reader, const struct raster *raster)
{
    while (raster->input)
        raster = raster->input;
    return raster->send && !reader->compressed;
}

static const char *kind_of(const struct image *image, char text[static 24])
{
    if (image->channels == 1 || image->channels == 3)
        return image->channels == 1 ? "grey" : "colour";
    snprintf(text, 24, "with %" PRIu32 " channels", image->channels);
    return text;
}

static bool matches_first(const struct gathering *g, const struct raster *frame)
{
    const struct image *own = &frame->image, *first = &g->image;
    struct report *report = raster_report(frame);
    char own_kind[24], first_kind[24];
    if (!raster_fits(frame, first, g->first_name))
        return false;
    if (own->channels != first->channels)
        return FAIL(report,
                    "the sizes differ: this is %" PRIu32 "x%" PRIu64 " %s, and %.800s is %" PRIu32
                    "x%" PRIu64 " %s",
                    own->width, own->height, kind_of(own, own_kind), g->first_name, first->width,
                    first->height, kind_of(first, first_kind));
    if (own->scale > 0 && first->scale > 0 && own->scale != first->scale)
        report_note(report,
                    "the scale is %g, not %g as in the first image; the stored values are combined",
                    own->scale, first->scale);
    return true;
}

/* An unknown unit contradicts none. */
static bool units_differ(const char *a, const char *b)
{
    return a && b && strcmp(a, b) != 0;
}

static bool meanings_differ(const struct image *a, const struct image *b)
{
    bool differ = units_differ(a->unit, b->unit);
    for (size_t i = 0; !differ && i < a->channels; i++) {
        const struct channel ours = image_channel(a, i), theirs = image_channel(b, i);
        differ = ours.gain != theirs.gain || ours.offset != theirs.offset ||
                 units_differ(ours.unit, theirs.unit);
    }
    return differ;
}

/* Brings what is known of the result up to date with a frame after the first. */
static bool merge_description(struct gathering *g, const struct raster *frame)
{
    const struct image *own = &frame->image;
    struct image *image = &g->image;
    struct report *report = raster_report(frame);
    if (own->maxval != image->maxval)
        image->maxval = 0;
    if (own->holes && !image->holes) {
        image->holes = own->holes;
        image->nodata = own->nodata;
    }
    if (output_keeps(&g->run->output) && meanings_differ(own, image)) {
        g->meanings_differ = true;
        report_note(report,
                    "the unit, scale or offset is not that of %.800s; the stored values are "
                    "combined, and the result has none",
                    g->first_name);
    }
    if (!has_better_place(own, image)) {
        image_compare_places(own, image, g->placed_name, report);
        return true;
    }
    g->placed_name = report->subject;
    return image_inherit(image, own, &g->pool) && image_detach(image, &g->pool);
}

static bool admit(struct gathering *g, const struct raster *frame)
{
    if (g->frames++)
        return matches_first(g, frame) && merge_description(g, frame);
    g->image = frame->image;
    g->first_name = g->placed_name = raster_report(frame)->subject;
    return image_detach(&g->image, &g->pool);
}

static struct result_form form_of(const struct gathering *g)
{
    return (struct result_form){output_keeps(&g->run->output), pipe_row_order(&g->run->output)};
}

static struct raster *frame_of(const struct gathering *g, struct reader *reader)
{
    return pipe_channels(&g->run->output, reader_values(reader));
}

/* The last frames are never settled: the result is made straight from them. */
static bool make_room(struct gathering *g)
{
    return !stack_is_full(&g->stack) ||
           (stack_settle(&g->stack, &g->image, form_of(g).row_order) && close_lent(g));
}

static bool take_images(struct gathering *g, size_t slot)
{
    struct reader *reader = &g->readers[slot];
    struct frames *frames = &g->stack.frames;
    const bool is_file = reader->source->seekable;
    uint32_t first_channel = 0;
    for (bool first = true; reader_next(reader); first = false) {
        struct raster *frame = make_room(g) ? frame_of(g, reader) : NULL;
        if (!frame || !admit(g, frame))
            return false;
        const uint32_t channel = image_channel(&frame->image, 0).source;
        if (first)
            first_channel = channel;
        else if (channel != first_channel && frame->image.channels == 1)
            report_note(&reader->report, "the frames are of different channels, which are mixed; "
                                         "-channel=N picks one, and -keep combines each by itself");
        const bool may_lend = first && is_file && g->lent_count < g->lent_limit;
        if (may_lend && lies_in_file(reader, frame)) {
            g->lent[slot] = reader_has_one_image(reader);
            g->lent_count += g->lent[slot];
            frame = reader->report.failed ? NULL : frame_of(g, reader);
            if (!frame || !matches_first(g, frame)) /* the file may have changed meanwhile */
                return false;
        }
        if (g->lent[slot])
            return frames_lend(frames, frame);
        if (!frames_copy(frames, frame, !is_file))
            return false;
    }
    return true;
}

static bool take_input(struct gathering *g, const char *operand)
{
    const bool is_open = operand == g->early;
    size_t slot = is_open ? COUNT_OF(g->readers) - 1 : 0;
    while (g->lent[slot])
        slot++;
    if (is_open)
        g->early = NULL;
    struct reader *reader = &g->readers[slot];
    const bool opened = is_open ? !reader->report.failed : tool_open(g->run, reader, operand);
    const bool taken = opened && take_images(g, slot);
    return (g->lent[slot] || tool_close(g->run, reader)) && taken;
}

static void note_single_frame(struct gathering *g)
{
    const struct image *image = &g->image;
    const char *advice = "";
    if (!strcmp(image->format, "csv"))
        advice = "; text matrices joined by cat are one image, so name the files instead";
    else if (!strcmp(image->format, "fits") && image->channels == 3)
        advice = "; a cube of three planes is one colour image, unless " TOOL(
            "fitstopfm") " -gray "
                         "reads it first";
    else if (!strcmp(image->format, "npy") && image->channels > 1)
        advice =
            "; its third axis was taken for channels, which " TOOL("npytopfm") " -axes changes";
    /* The count of one frame is the mask of its valid samples. */
    if (*advice || g->stack.method.statistic != STATISTIC_COUNT)
        report_note(&g->report, "only one image, so nothing was combined%s", advice);
}

static bool write_result(struct gathering *g)
{
    const struct result_form form = form_of(g);
    g->report.show = g->readers[0].report.show;
    if (g->frames == 1)
        note_single_frame(g);
    if (g->meanings_differ && !result_describe(&g->image, QUANTITY_NEW, &g->pool))
        return false;
    return output_write(&g->run->output, stack_result(&g->stack, &g->image, form, &g->pool));
}

bool tool_gather(struct run *run, struct method method)
{
    struct gathering g = {.run = run, .stack.method = method, .lent_limit = lending_limit()};
    g.pool.report = g.stack.frames.pool.report = &g.report;
    check_operands(run->operands, run->count);
    g.early = tool_look_for_kept(run, &g.readers[COUNT_OF(g.readers) - 1]);
    bool sound = true;
    for (size_t i = 0; sound && i < run->count; i++)
        sound = take_input(&g, run->operands[i]);
    sound = sound && write_result(&g);
    if (g.report.failed)
        message(NULL, g.report.error);
    if (g.early)
        reader_close(&g.readers[COUNT_OF(g.readers) - 1]);
    pool_clear(&g.pool);
    stack_clear(&g.stack);
    return close_lent(&g) && sound;
}
