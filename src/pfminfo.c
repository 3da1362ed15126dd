#include "cli/tool.h"
#include "formats/list.h"
#include "inspect/record.h"
#include "text/number.h"

#include <stdio.h>

struct request {
    bool stats, histogram, json, total, at;
    const char *keys;
    uint64_t x, y;
};

static bool take_position(const struct argument *argument)
{
    struct request *request = argument->target;
    const char *text = argument->text, *comma = strchr(text, ',');
    char x[NUMBER_TEXT_MAX];
    snprintf(x, sizeof x, "%.*s", (int)strcspn(text, ","), text);
    request->at = comma && parse_uint(x, &request->x) && parse_uint(comma + 1, &request->y);
    return request->at || option_refuse(argument, "two whole numbers, as X,Y");
}

static bool check_request(void *state, struct settings *settings)
{
    struct request *r = state;
    struct report *report = &settings->report;
    const char *keys = r->keys;
    if (keys && (!*keys || *keys == ',' || strstr(keys, ",,") || keys[strlen(keys) - 1] == ','))
        return FAIL(report, "bad -get \"%.80s\": it must be keys with commas between them", keys);
    if (r->at && (r->stats || r->histogram || r->total || keys))
        return FAIL(report, "-at excludes -stats, -histogram, -total and -get");
    if (keys && (r->json || r->histogram))
        return FAIL(report, "-get excludes -json and -histogram");
    if (r->total && r->histogram)
        return FAIL(report, "-total and -histogram exclude each other");
    r->stats |= r->total || r->histogram || record_keys_need_stats(keys);
    return true;
}

#define AT(member) .at = offsetof(struct request, member)
static const struct option rows[] = {
    {"stats", NULL, "add each channel's min, max, mean, stddev, nan and inf", option_flag,
     AT(stats)},
    {"histogram", NULL, "add those and a histogram", option_flag, AT(histogram)},
    {"total", NULL, "give one set of statistics over all the inputs", option_flag, AT(total)},
    {"json", NULL, "print a JSON object for each image, one to a line", option_flag, AT(json)},
    {"get", "KEY,...", "print only these values", option_text, AT(keys)},
    {"at", "X,Y", "print one pixel, counted from 0 at the top left", .take = take_position},
};
static const struct option_group info_options = {OPTIONS(rows, struct request, 0),
                                                 .check = check_request};

static const struct tool tool = {
    .name = TOOL("pfminfo"),
    .summary = "Describe images of any format.",
    .operands = "[file...]",
    .formats = ALL_FORMATS,
    .groups = {&info_options, &nodata_options, &channel_options},
};

/* False if the record does not have what was asked for. */
static bool print(const struct record *record, struct output *output, const char **missing)
{
    const struct request *request = settings_of(output->settings, &info_options);
    *missing = request->keys ? record_missing_key(record, request->keys) : NULL;
    if (*missing || (request->at && !record->measures.pixel))
        return false;
    if (request->keys) {
        record_write_values(record, request->keys, output->sink);
    } else if (request->json) {
        record_write_json(record, output->sink);
    } else if (request->at) {
        measures_write_text(&record->measures, output->sink);
    } else {
        sink_text(output->sink, output->written ? "\n" : "");
        record_write_text(record, output->sink);
    }
    output->written++;
    return true;
}

static bool measure(struct record *record, struct reader *reader, const struct request *request)
{
    if (!reader->entry.image.width || !(request->stats || request->at))
        return true;
    struct raster *real = reader_values(reader);
    const uint64_t planes = reader->entry.planes ? reader->entry.planes : 1;
    return request->at ? measure_pixel(&record->measures, real, planes, request->x, request->y)
                       : measure_stats(&record->measures, real, request->histogram);
}

static void report_missing(struct report *report, const char *key)
{
    if (key)
        report_error(report, "no key \"%.*s\"; without -get, all are shown", (int)strcspn(key, ","),
                     key);
    else
        report_error(report, "no image, so no pixel");
}

struct total {
    struct record record;
    uint64_t images;
};

/* Where the parts of a file differ in what they have, it is enough that one has it all. */
static bool describe_file(struct run *run, const char *file, struct total *total)
{
    const struct request *request = settings_of(&run->settings, &info_options);
    struct reader reader;
    const char *missing = NULL;
    bool answered = request->total;
    const bool open = tool_open(run, &reader, file);
    /* A total is for mapping what a converter gives, so it takes the same images. */
    reader.listing = !request->total;
    while (open && !run->sink.error && reader_next(&reader)) {
        struct record record;
        record_describe(&record, &reader, file);
        if (!measure(&record, &reader, request) || !reader_finish(&reader))
            break;
        if (request->total)
            total->images +=
                measures_add(&total->record.measures, &record.measures, &run->settings.pool);
        else if (print(&record, &run->output, &missing))
            answered = true;
        else if (!reader.entry.among_parts)
            report_missing(&reader.report, missing);
    }
    if (!answered && !run->sink.error)
        report_missing(&reader.report, missing);
    return tool_close(run, &reader);
}

static bool print_total(struct run *run, struct total *total)
{
    struct report *report = &run->settings.report;
    struct record *sum = &total->record;
    const char *missing = NULL;
    sum->fields.pool = sum->meta.pool = &run->settings.pool;
    fields_add_count(&sum->fields, "images", total->images);
    fields_add_count(&sum->fields, "channels", sum->measures.channels);
    if (sum->measures.stats && !report->failed && !print(sum, &run->output, &missing))
        report_missing(report, missing);
    if (report->failed)
        message("-total", report->error);
    return !report->failed;
}

int main(int argc, char **argv)
{
    struct run run;
    struct total total = {0};
    tool_start(&run, &tool, argc, argv);
    bool succeeded = true;
    for (size_t i = 0; i < run.count; i++)
        succeeded &= describe_file(&run, run.operands[i], &total);
    if (settings_given(&run.settings, "total"))
        succeeded &= print_total(&run, &total);
    return tool_finish(&run, succeeded);
}
