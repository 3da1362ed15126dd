#include "inspect/inquiry.h"

#include "inspect/kept.h"
#include "inspect/record.h"
#include "raster/order.h"
#include "text/escape.h"
#include "text/text.h"

#include <math.h>

/* How one input has answered so far. */
struct answers {
    struct report *report;
    bool any;
    const char *missing; /* the last key that was */
    const char *no_grid; /* why the last image has no coordinates; NULL if it has */
    /*
     * Where any part of a file has header keys that statistics yield to, only such parts answer.
     * So the others' lines wait here, each with its terminator, while more parts may follow.
     */
    bool from_header;
    struct buffer *waiting;
};

static void report_missing(const struct answers *answers)
{
    const char *key = answers->missing;
    if (key && answers->no_grid && strcspn(key, ",") == strlen("bounds") &&
        starts_with(key, "bounds"))
        report_error(answers->report, "the image has no bounds: %s", answers->no_grid);
    else if (key)
        report_error(answers->report, "no key \"%.*s\"; without -get, all are shown",
                     (int)strcspn(key, ","), key);
    else
        report_error(answers->report, "no image, so no pixel");
}

static void write_waiting(struct buffer *waiting, struct sink *sink)
{
    for (size_t at = 0; at < waiting->size; at += strlen((char *)waiting->data + at) + 1) {
        write_escaped(sink, (char *)waiting->data + at);
        sink_text(sink, "\n");
    }
    waiting->size = 0;
}

static bool answer_keys(struct inquiry *inquiry, const struct record *record,
                        struct answers *answers)
{
    const char *keys = inquiry->question->keys;
    if ((answers->missing = record_missing_key(record, keys))) {
        if (record->image)
            answers->no_grid =
                place_on_map(&description_of(record->image)->place, &(struct pixel_map){0});
        return false;
    }
    const bool yielding = record_lacks_yielded_key(record, keys);
    if (!yielding && !answers->from_header)
        answers->waiting->size = 0;
    answers->from_header |= !yielding;
    const size_t before = answers->waiting->size;
    record_append_values(record, keys, answers->waiting);
    if (answers->report->failed)
        answers->waiting->size = before;
    if (!yielding)
        write_waiting(answers->waiting, inquiry->sink);
    return true;
}

/* False if the record does not have what was asked for. */
static bool answer(struct inquiry *inquiry, const struct record *record, struct answers *answers)
{
    const struct question *question = inquiry->question;
    if (question->keys)
        return answer_keys(inquiry, record, answers);
    if (question->has_pixel && !record->measures.pixel)
        return false;
    if (question->json) {
        record_write_json(record, inquiry->sink);
    } else if (question->has_pixel) {
        measures_write_text(&record->measures, inquiry->sink);
    } else {
        sink_text(inquiry->sink, inquiry->printed ? "\n" : "");
        record_write_text(record, inquiry->sink);
    }
    return inquiry->printed = true;
}

static struct wants wants_of(const struct question *question, const struct record *record)
{
    const bool stats = question->stats || question->histogram || question->total ||
                       (question->has_region && !question->keys);
    struct wants wants = {.stats = stats, .histogram = question->histogram};
    record_want(record, question->keys, &wants);
    return wants;
}

/* Places in a region count from the image's corner, as -at does. */
static void move_places(const struct measures *measures, const struct box *region)
{
    for (size_t i = 0; measures->extremes && i < measures->channels; i++) {
        struct extremes *extremes = &measures->extremes[i];
        extremes->min.x += (uint64_t)region->across.first.at;
        extremes->max.x += (uint64_t)region->across.first.at;
        extremes->min.y += (uint64_t)region->down.first.at;
        extremes->max.y += (uint64_t)region->down.first.at;
    }
}

/* A point this near to a pixel's left or top edge, in pixels, is on it but for rounding. */
#define EDGE_SLACK 1e-6

static bool measure_point(struct record *record, struct raster *real, uint64_t planes,
                          struct point point)
{
    if (!real)
        return false;
    const struct image *image = &real->image;
    struct pixel_map to_world;
    const char *no_grid = place_on_map(&description_of(image)->place, &to_world);
    if (no_grid)
        return FAIL(raster_report(real),
                    "-point cannot be found in the image: %s; -at takes a pixel", no_grid);
    const struct point at = map_point_back(&to_world, point);
    const double x = floor(at.x + EDGE_SLACK), y = floor(at.y + EDGE_SLACK);
    const uint64_t height = image->height / planes;
    if (!(x >= 0 && x < image->width && y >= 0 && y < (double)height)) {
        const struct field *bounds = fields_find(&record->kept, "bounds");
        return FAIL(raster_report(real),
                    "-point=%.15g,%.15g is outside the image, whose bounds are %s", point.x,
                    point.y, bounds ? bounds->text : "not finite");
    }
    fields_add_count(&record->fields, "x", (uint64_t)x);
    fields_add_count(&record->fields, "y", (uint64_t)y);
    return measure_pixel(&record->measures, real, planes, (uint64_t)x, (uint64_t)y);
}

static bool measure(struct inquiry *inquiry, struct record *record, struct reader *reader)
{
    const struct question *question = inquiry->question;
    const struct wants wants = wants_of(question, record);
    struct measures *measures = &record->measures;
    if (question->has_region && !wants.stats)
        settings_ignore(reader->settings, (struct idle){"region", "on these keys"});
    if (!wants.stats && !question->has_pixel)
        settings_ignore(reader->settings, (struct idle){"nodata", "without statistics or -at"});
    if (!reader->entry.image.width || !(wants.stats || question->has_pixel))
        return true;
    const uint64_t planes =
        record->listing && record->listing->planes ? record->listing->planes : 1;
    struct raster *real = reader_values(reader);
    if (question->has_point)
        return measure_point(record, real, planes, question->point);
    if (question->has_pixel)
        return measure_pixel(measures, real, planes, question->pixel[0], question->pixel[1]);
    if (question->has_region)
        real = raster_cut(real, &question->region, planes);
    if (wants.histogram || wants.percents)
        real = raster_rewindable(real);
    if (!measure_stats(measures, real, planes, &wants))
        return false;
    move_places(measures, &question->region);
    if (wants.percents && question->total)
        return total_keep(&inquiry->total, real);
    return !wants.percents || measure_percentiles(measures, real, 0, wants.percents);
}

void inquire(struct inquiry *inquiry, struct reader *reader, const char *file)
{
    const struct question *question = inquiry->question;
    struct answers answers = {&reader->report, question->total,
                              .waiting = buffer_new(&reader->pool)};
    if (!answers.waiting)
        return;
    /* A total is for mapping what a converter gives, so it takes the same images. */
    reader->listing = !question->total;
    while (!inquiry->sink->error && reader_next(reader)) {
        struct record record;
        record_describe(&record, reader, file);
        record.statistics_win = question->has_region || question->total;
        const bool is_one_of_several = record.listing && record.listing->is_one_of_several;
        const bool parts_may_differ = record.listing && record.listing->parts_may_differ;
        if (answers.from_header && is_one_of_several &&
            record_lacks_yielded_key(&record, question->keys))
            continue;
        if (!measure(inquiry, &record, reader) || !reader_finish(reader))
            break;
        if (question->total)
            total_add(&inquiry->total, &record.measures);
        else if (answer(inquiry, &record, &answers))
            answers.any = true;
        else if (!parts_may_differ)
            report_missing(&answers);
        if (!is_one_of_several)
            write_waiting(answers.waiting, inquiry->sink);
    }
    write_waiting(answers.waiting, inquiry->sink);
    if (!answers.any && !inquiry->sink->error)
        report_missing(&answers);
}

bool inquire_total(struct inquiry *inquiry)
{
    struct total *total = &inquiry->total;
    struct pool *pool = total->pool;
    struct record record = {.fields.pool = pool, .meta.pool = pool};
    struct answers answers = {pool->report, .waiting = buffer_new(pool)};
    const struct wants wants = wants_of(inquiry->question, &record);
    fields_add_count(&record.fields, "images", total->images);
    fields_add_count(&record.fields, "channels", total->measures.channels);
    if (!total->images || pool->report->failed)
        return !pool->report->failed;
    if (wants.percents && !total_find_percentiles(total, wants.percents))
        return false;
    record.measures = total->measures;
    if (!answer(inquiry, &record, &answers))
        report_missing(&answers);
    write_waiting(answers.waiting, inquiry->sink);
    return !pool->report->failed;
}
