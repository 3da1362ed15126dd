#include "inspect/score.h"

#include "reading/together.h"

#include <inttypes.h>
#include <stdio.h>

/* Longer keys leave the values of the others where they are. */
#define KEY_WIDTH (sizeof "max_error" - 1)

static uint64_t pair_number(const struct output *output)
{
    return selection_at(settings_selection(output->settings, &image_options), output->written);
}

/* NULL on failure, which is also if it is not the size of `a`. */
static struct raster *mask_for(const struct raster *a, struct follower *mask, uint64_t pair)
{
    while (mask->step < pair) {
        if (!follower_next(mask) || (mask->step == 1 && !follower_keep(mask))) {
            report_error(&mask->reader->report,
                         "the mask has %" PRIu64 " images, so none for pair %" PRIu64, mask->images,
                         pair);
            return NULL;
        }
    }
    struct raster *bytes = raster_mask(follower_values(mask));
    return bytes && raster_fits(bytes, &a->image, raster_report(a)->subject) ? bytes : NULL;
}

static struct fields start_fields(const struct scoring *scoring, bool same)
{
    struct fields fields = {.pool = &scoring->a->image_pool};
    fields_add_count(&fields, "image", pair_number(scoring->output));
    fields_add(&fields, FIELD_LITERAL, "same", same ? "true" : "false", "");
    return fields;
}

static void print(const struct scoring *scoring, const struct fields *fields)
{
    struct sink *sink = scoring->output->sink;
    if (scoring->json) {
        sink_text(sink, "{");
        fields_write_json(fields, sink);
        sink_text(sink, "}\n");
    } else {
        sink_text(sink, scoring->output->written ? "\n" : "");
        fields_write_text(fields, sink, 0);
    }
}

static void print_mismatch(const struct scoring *scoring, const char *mismatch)
{
    if (scoring->write_map) {
        scoring->complain(NULL, mismatch);
        return;
    }
    struct fields fields = start_fields(scoring, false);
    fields_add_string(&fields, "mismatch", mismatch);
    print(scoring, &fields);
}

static void print_score(const struct scoring *scoring, const struct comparison *comparison)
{
    struct fields fields = start_fields(scoring, !comparison->differ);
    fields.key_width = KEY_WIDTH;
    comparison_describe(comparison, &fields);
    print(scoring, &fields);
}

static bool failed(const struct scoring *scoring)
{
    return scoring->a->report.failed || scoring->b->report.failed ||
           (scoring->mask && scoring->mask->report.failed) || scoring->output->sink->error;
}

static bool finish_pair(const struct scoring *scoring)
{
    return !failed(scoring) && reader_finish(scoring->a) && reader_finish(scoring->b) &&
           (!scoring->mask || reader_finish(scoring->mask));
}

static bool sizes_match(const struct scoring *scoring, const struct image *a, const struct image *b)
{
    if (a->width == b->width && a->height == b->height && a->channels == b->channels)
        return true;
    char mismatch[160];
    snprintf(mismatch, sizeof mismatch,
             "the sizes differ: %" PRIu32 "x%" PRIu64 "x%" PRIu32 " and %" PRIu32 "x%" PRIu64
             "x%" PRIu32,
             a->width, a->height, a->channels, b->width, b->height, b->channels);
    if (finish_pair(scoring))
        print_mismatch(scoring, mismatch);
    return false;
}

static bool score_pair(const struct scoring *scoring, struct follower *masks)
{
    struct raster *a = reader_values(scoring->a), *b = reader_values(scoring->b);
    if (!a || !b || !sizes_match(scoring, &a->image, &b->image))
        return false;
    const uint64_t pair = pair_number(scoring->output);
    struct raster *mask = scoring->mask ? mask_for(a, masks, pair) : NULL;
    if (scoring->mask && !mask)
        return false;
    struct comparison comparison = {.criteria = scoring->criteria};
    const enum row_order order = scoring->write_map ? ROWS_BOTTOM_UP : a->image.row_order;
    struct raster *errors = raster_difference(a, b, mask, order, &comparison);
    if (scoring->write_map)
        scoring->write_map(scoring->output, errors);
    else
        raster_drain(errors);
    if (!finish_pair(scoring))
        return false;
    if (!comparison.samples)
        report_note(&scoring->a->report, "-valid or -mask left no sample to compare");
    if (!scoring->write_map)
        print_score(scoring, &comparison);
    return !comparison.differ;
}

bool score_streams(const struct scoring *scoring)
{
    struct follower masks = {0};
    if (scoring->mask)
        masks = follower_of(scoring->mask, settings_nodata(scoring->output->settings));
    for (bool same = true;; scoring->output->written++) {
        const bool more_a = !failed(scoring) && reader_next(scoring->a);
        const bool more_b = !failed(scoring) && reader_next(scoring->b);
        if (failed(scoring) || (!more_a && !more_b))
            return same;
        if (more_a != more_b) {
            while (reader_next(more_a ? scoring->a : scoring->b))
                continue;
            if (!failed(scoring))
                print_mismatch(scoring,
                               more_a ? "A has more images than B" : "B has more images than A");
            return false;
        }
        same &= score_pair(scoring, &masks);
    }
}
