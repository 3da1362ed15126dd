#include "cli/pipe.h"
#include "cli/several.h"
#include "compute/join.h"
#include "formats/list.h"

static bool take_kind(const struct argument *argument)
{
    enum join_kind *kind = argument->target;
    const enum join_kind given = (enum join_kind)argument->option->least;
    if (*kind && *kind != given)
        return FAIL(argument->report,
                    "-leftright, -topbottom, -channels, -planes and -mosaic exclude each other");
    *kind = given;
    return true;
}

static bool check_kind(void *state, struct settings *settings)
{
    return *(enum join_kind *)state ||
           FAIL(&settings->report, "give -leftright, -topbottom, -channels, -planes or -mosaic");
}

#define JOINS(kind) .take = take_kind, .least = (kind)
static const struct option rows[] = {
    {"leftright", NULL, "side by side, from the left", JOINS(JOIN_LEFT_RIGHT), .netpbm = true},
    {"topbottom", NULL, "one under another, from the top", JOINS(JOIN_TOP_BOTTOM), .netpbm = true},
    {"channels", NULL, "as the channels of one image", JOINS(JOIN_CHANNELS)},
    {"planes", NULL, "as the planes of a cube, which needs -keep", JOINS(JOIN_PLANES)},
    {"mosaic", NULL, "each where it lies on the map", JOINS(JOIN_MOSAIC)},
    {"lr", NULL, "the same as -leftright", JOINS(JOIN_LEFT_RIGHT)},
    {"tb", NULL, "the same as -topbottom", JOINS(JOIN_TOP_BOTTOM)},
};
static const struct option_group join_options = {OPTIONS(rows, enum join_kind, 0),
                                                 .check = check_kind};

static const struct tool tool = {
    .name = TOOL("pfmcat"),
    .summary = "Join all the images of the inputs into one, and write it as PFM.",
    .operands = "[file...]",
    .formats = ALL_FORMATS,
    .writer = &pipe_writer,
    .groups = {&join_options, &channel_options, &nodata_options},
    .reads_with_defaults = true,
    .computes = true,
};

/* The reader has been opened, though that may have failed. This closes it. */
static bool take_images(struct run *run, struct join *join, struct reader *reader)
{
    bool taken = !reader->report.failed;
    join->pool->report->show = reader->report.show;
    while (taken && reader_next(reader)) {
        struct raster *samples = reader_samples(reader);
        if (join->kind != JOIN_CHANNELS)
            samples = pipe_channels(&run->output, samples);
        taken = join_add(join, samples, !reader->source->seekable);
    }
    return tool_close(run, reader) && taken;
}

static bool take_inputs(struct run *run, struct join *join)
{
    struct reader reader, early;
    const char *opened = tool_look_for_kept(run, &early);
    bool sound = true;
    for (size_t i = 0; sound && i < run->count; i++) {
        if (run->operands[i] == opened) {
            opened = NULL;
            sound = take_images(run, join, &early);
        } else {
            tool_open(run, &reader, run->operands[i]);
            sound = take_images(run, join, &reader);
        }
    }
    if (opened)
        reader_close(&early);
    return sound;
}

static bool write_results(struct run *run, struct join *join)
{
    struct output *output = &run->output;
    join->keeps = output_keeps(output);
    if (join->kind == JOIN_PLANES && !join->keeps)
        usage_error("-planes makes a cube, which PFM cannot hold; give -keep");
    struct pool pool = {.report = join->pool->report};
    bool written = join_plan(join);
    for (size_t i = 0; written && i < join_results(join); i++) {
        written = output_write(output, raster_joined(join, i, pipe_row_order(output), &pool));
        pool_clear(&pool);
    }
    return written;
}

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    tool_writes_binary(&run);
    check_operands(run.operands, run.count);
    struct report report = {0};
    struct pool pool = {.report = &report};
    struct join join = {.kind = *(const enum join_kind *)settings_of(&run.settings, &join_options),
                        .pool = &pool};
    const bool sound = take_inputs(&run, &join) && write_results(&run, &join);
    if (report.failed)
        message(NULL, report.error);
    pool_clear(&pool);
    return tool_finish(&run, sound);
}
