#include "inspect/score.h"

#include "inspect/pairing.h"
#include "raster/convert.h"
#include "reading/together.h"

#include <inttypes.h>
#include <stdio.h>

/* Longer keys leave the values of the others where they are. */
#define KEY_WIDTH (sizeof "max_error" - 1)

static uint64_t pair_number(const struct scoring *scoring)
{
    return selection_at(settings_selection(scoring->output->settings, &image_options),
                        scoring->pairs);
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
    fields_add_count(&fields, "image", pair_number(scoring));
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
        sink_text(sink, scoring->pairs ? "\n" : "");
        fields_write_text(fields, sink, 0);
    }
}

static void print_mismatch(const struct scoring *scoring, const char *mismatch)
{
    if (scoring->maps) {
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
    if (!finish_pair(scoring))
        return false;
    print_mismatch(scoring, mismatch);
    if (a->width == b->width && a->height == b->height &&
        pairing_has_layers(scoring->a, scoring->b))
        report_note(&scoring->b->report, "all channels count, and the two have different ones; "
                                         "-channel or -layer picks some");
    return false;
}

/* Without keeping, a reader turns marked holes into NaN, and so rounds 64-bit integers. */
static struct raster *exact_samples(struct reader *reader)
{
    const struct image *image = &reader->entry.image;
    const bool was_keeping = reader->keeping->on;
    if (image->holes == HOLES_MARKED && (image->type == I64 || image->type == U64))
        reader->keeping->on = true;
    struct raster *raster = reader_raster(reader);
    reader->keeping->on = was_keeping;
    return raster;
}

static void compare_names(const struct scoring *scoring, const struct image *a,
                          const struct image *b)
{
    for (size_t i = 0; i < a->channels; i++) {
        const char *in_a = image_channel(a, i).name, *in_b = image_channel(b, i).name;
        if (in_a && in_b && strcmp(in_a, in_b) != 0)
            report_note(&scoring->b->report,
                        "channel %zu is %.80s here, but %.80s in A; channels are paired in order",
                        i + 1, in_b, in_a);
    }
}

static bool write_map(const struct scoring *scoring, struct raster *errors, bool fits_float)
{
    if (errors && fits_float && output_keeps(scoring->output))
        errors = raster_cast(errors, F32);
    return output_write(scoring->output, errors);
}

static bool score_pair(const struct scoring *scoring, struct follower *masks)
{
    struct raster *a = exact_samples(scoring->a), *b = exact_samples(scoring->b);
    if (!a || !b || !sizes_match(scoring, &a->image, &b->image))
        return false;
    if (pairing_has_layers(scoring->a, scoring->b))
        compare_names(scoring, &a->image, &b->image);
    image_compare_places(&b->image, &a->image, scoring->a->report.subject, &scoring->b->report);
    const uint64_t pair = pair_number(scoring);
    struct raster *mask = scoring->mask ? mask_for(a, masks, pair) : NULL;
    if (scoring->mask && !mask)
        return false;
    struct comparison comparison = {.criteria = scoring->criteria};
    const enum row_order map_order = output_keeps(scoring->output) ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP;
    const enum row_order order = scoring->maps ? map_order : a->image.row_order;
    const bool fits_float =
        sample_traits[a->image.type].fits_float && sample_traits[b->image.type].fits_float;
    struct raster *errors = raster_difference(a, b, mask, order, &comparison);
    if (scoring->maps)
        write_map(scoring, errors, fits_float);
    else
        raster_drain(errors);
    if (!finish_pair(scoring))
        return false;
    if (!comparison.samples)
        report_note(&scoring->a->report, "-valid or -mask left no sample to compare");
    if (!scoring->maps)
        print_score(scoring, &comparison);
    return !comparison.differ;
}

bool score_streams(struct scoring *scoring)
{
    struct follower masks = {0};
    if (scoring->mask)
        masks = follower_of(scoring->mask, scoring->criteria.nodata);
    bool more_a, more_b;
    pairing_start(scoring->a, scoring->b, scoring->keeping, !scoring->maps, &more_a, &more_b);
    for (bool same = true;; scoring->pairs++) {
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
        more_a = !failed(scoring) && reader_next(scoring->a);
        more_b = !failed(scoring) && reader_next(scoring->b);
    }
}
