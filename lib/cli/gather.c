/* A file that is one array of samples stays open, while there is room. Other images are copied. */
#include "cli/several.h"

#include "cli/pipe.h"
#include "compute/stack.h"
#include "reading/together.h"

#include <inttypes.h>
#include <sys/resource.h>

/* The spare descriptors are for the file that is being copied, the spools, and what we inherit. */
enum { LENT_MAX = 32, DESCRIPTORS_SPARE = 16 };

struct gathering {
    struct run *run;
    enum statistic statistic;
    struct report report;
    struct pool pool;
    struct frames frames;
    struct stack *stack;
    struct image first;
    const char *first_name;

    struct reader readers[LENT_MAX + 1];
    bool lent[LENT_MAX + 1];
    size_t lent_count, lent_limit;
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

static const char *kind_of(const struct image *image)
{
    return image->channels == 1 ? "grey" : "colour";
}

static bool matches_first(const struct gathering *g, const struct raster *frame)
{
    const struct image *own = &frame->image, *first = &g->first;
    struct report *report = raster_report(frame);
    if (!raster_fits(frame, first, g->first_name))
        return false;
    if (own->channels != first->channels)
        return FAIL(report,
                    "the sizes differ: this is %" PRIu32 "x%" PRIu64 " %s, and %.800s is %" PRIu32
                    "x%" PRIu64 " %s",
                    own->width, own->height, kind_of(own), g->first_name, first->width,
                    first->height, kind_of(first));
    if (own->scale > 0 && first->scale > 0 && own->scale != first->scale)
        report_note(report,
                    "the scale is %g, not %g as in the first image; the stored values are combined",
                    own->scale, first->scale);
    return true;
}

static struct raster *frame_of(struct gathering *g, struct reader *reader)
{
    struct raster *frame = pipe_channels(&g->run->output, reader_values(reader));
    if (!frame)
        return NULL;
    if (!g->stack) {
        g->first = frame->image;
        g->first_name = reader->report.subject;
        g->stack = stack_new(&g->pool, &frame->image, g->statistic, &g->frames);
    }
    return g->stack && matches_first(g, frame) ? frame : NULL;
}

/* The last frames are never settled: the result is made straight from them. */
static bool make_room(struct gathering *g)
{
    return !g->stack || !stack_is_full(g->stack) || (stack_settle(g->stack) && close_lent(g));
}

static bool take_images(struct gathering *g, size_t slot)
{
    struct reader *reader = &g->readers[slot];
    const bool is_file = reader->source->seekable;
    for (bool first = true; reader_next(reader); first = false) {
        struct raster *frame = make_room(g) ? frame_of(g, reader) : NULL;
        const bool may_lend = frame && first && is_file && g->lent_count < g->lent_limit;
        if (may_lend && lies_in_file(reader, frame)) {
            g->lent[slot] = reader_has_one_image(reader);
            g->lent_count += g->lent[slot];
            frame = reader->report.failed ? NULL : frame_of(g, reader);
        }
        if (g->lent[slot])
            return frame && frames_lend(&g->frames, frame);
        if (!frame || !frames_copy(&g->frames, frame, !is_file))
            return false;
    }
    return true;
}

static bool take_input(struct gathering *g, const char *operand)
{
    size_t slot = 0;
    while (g->lent[slot])
        slot++;
    const bool taken = tool_open(g->run, &g->readers[slot], operand) && take_images(g, slot);
    return (g->lent[slot] || tool_close(g->run, &g->readers[slot])) && taken;
}

bool tool_gather(struct run *run, enum statistic statistic)
{
    struct gathering g = {.run = run, .statistic = statistic, .lent_limit = lending_limit()};
    g.pool.report = g.frames.pool.report = &g.report;
    check_operands(run->operands, run->count);
    bool sound = true;
    for (size_t i = 0; sound && i < run->count; i++)
        sound = take_input(&g, run->operands[i]);
    g.report.show = g.readers[0].report.show;
    sound = sound && output_write(&run->output, stack_result(g.stack));
    if (g.report.failed)
        message(NULL, g.report.error);
    pool_clear(&g.pool);
    frames_clear(&g.frames);
    return close_lent(&g) && sound;
}
