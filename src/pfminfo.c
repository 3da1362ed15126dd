#include "cli/tool.h"
#include "inspect/record.h"
#include "raster/convert.h"
#include "text/number.h"

#include <stdio.h>

static bool stats, histogram, json, total, at;
static const char *keys;
static uint64_t at_x, at_y;

static void take_position(const struct option *option, const char *text)
{
    const char *comma = strchr(text, ',');
    char x[NUMBER_TEXT_MAX];
    snprintf(x, sizeof x, "%.*s", (int)strcspn(text, ","), text);
    at = comma && parse_uint(x, &at_x) && parse_uint(comma + 1, &at_y);
    if (!at)
        option_refuse(option, text, "two whole numbers, as X,Y");
}

static void check_options(void)
{
    if (keys && (!*keys || *keys == ',' || strstr(keys, ",,") || keys[strlen(keys) - 1] == ','))
        usage_error("bad -get \"%.80s\": it must be keys with commas between them", keys);
    if (at && (stats || histogram || total || keys))
        usage_error("-at excludes -stats, -histogram, -total and -get");
    if (keys && (json || histogram))
        usage_error("-get excludes -json and -histogram");
    if (total && histogram)
        usage_error("-total and -histogram exclude each other");
    stats |= total || histogram || record_keys_need_stats(keys);
    /* A total is for mapping what fitstopfm gives, so it takes the same HDUs. */
    settings.read.fits.listing = !total;
}

static const struct option own_rows[] = {
    {"stats", NULL, "add each channel's min, max, mean, stddev, nan and inf", option_flag,
     .target = &stats},
    {"histogram", NULL, "add those and a histogram", option_flag, .target = &histogram},
    {"total", NULL, "give one set of statistics over all the inputs", option_flag,
     .target = &total},
    {"json", NULL, "print a JSON object for each image, one to a line", option_flag,
     .target = &json},
    {"get", "KEY,...", "print only these values", option_text, .target = &keys},
    {"at", "X,Y", "print one pixel, counted from 0 at the top left", .take = take_position},
};
static const struct option_group own_options = OPTION_GROUP(own_rows, check_options);

static const struct tool tool = {
    .name = TOOL("pfminfo"),
    .summary = "Describe images of any format.",
    .operands = "[file...]",
    .formats = &all_formats,
    .groups = {&own_options, &nodata_options, &channel_options, &hdu_options, &thermal_options,
               &raw_input_options, &input_order_options},
};

static struct report total_report;
static struct pool total_pool = {&total_report, NULL};
static struct record sum = {.fields.pool = &total_pool, .meta.pool = &total_pool};

/* False if the record does not have what was asked for. */
static bool print(const struct record *record, struct sink *out, const char **missing)
{
    static bool printed;
    *missing = keys ? record_missing_key(record, keys) : NULL;
    if (*missing || (at && !record->measures.pixel))
        return false;
    if (keys) {
        record_write_values(record, keys, out);
    } else if (json) {
        record_write_json(record, out);
    } else if (at) {
        measures_write_text(&record->measures, out);
    } else {
        sink_text(out, printed ? "\n" : "");
        record_write_text(record, out);
    }
    return printed = true;
}

static bool measure(struct record *record, struct reader *reader)
{
    if (!reader->entry.image.width || !(stats || at))
        return true;
    struct raster *real = raster_real(reader_raster(reader), settings.mapping.nodata);
    const uint64_t planes = reader->entry.planes ? reader->entry.planes : 1;
    return at ? measure_pixel(&record->measures, real, planes, at_x, at_y)
              : measure_stats(&record->measures, real, histogram);
}

static void report_missing(struct report *report, const char *key)
{
    if (key)
        report_error(report, "no key \"%.*s\"; without -get, all are shown", (int)strcspn(key, ","),
                     key);
    else
        report_error(report, "no image, so no pixel");
}

/* The HDUs of a FITS file differ in what they have; it is enough that one has it all. */
static bool describe_file(const char *file, struct sink *out)
{
    struct reader reader;
    const char *missing = NULL;
    bool answered = total;
    for (bool open = tool_open(&reader, file); open && !out->error && reader_next(&reader);) {
        struct record record;
        record_describe(&record, &reader, file);
        if (!measure(&record, &reader) || !reader_finish(&reader))
            break;
        if (total)
            settings.write.written += measures_add(&sum.measures, &record.measures, &total_pool);
        else if (print(&record, out, &missing))
            answered = true;
        else if (!fields_find(&record.fields, "hdu"))
            report_missing(&reader.report, missing);
    }
    if (!answered && !out->error)
        report_missing(&reader.report, missing);
    return tool_close(&reader);
}

static bool print_total(struct sink *out)
{
    const char *missing = NULL;
    fields_add_count(&sum.fields, "images", settings.write.written);
    fields_add_count(&sum.fields, "channels", sum.measures.channels);
    if (sum.measures.stats && !total_report.failed && !print(&sum, out, &missing))
        report_missing(&total_report, missing);
    if (total_report.failed)
        message("-total", total_report.error);
    return !total_report.failed;
}

int main(int argc, char **argv)
{
    const size_t count = tool_start(&tool, argc, argv);
    bool succeeded = true;
    for (size_t i = 0; i < count; i++)
        succeeded &= describe_file(argv[i], tool_output());
    if (total)
        succeeded &= print_total(tool_output());
    return tool_finish(succeeded);
}
