#include "cli/tool.h"
#include "formats/list.h"
#include "inspect/inquiry.h"
#include "text/number.h"

static bool take_pixel(const struct argument *argument)
{
    struct question *question = argument->target;
    question->has_pixel = parse_uints(argument->text, question->pixel, 2);
    return question->has_pixel || option_refuse(argument, "two whole numbers, as X,Y");
}

static bool take_point(const struct argument *argument)
{
    struct question *question = argument->target;
    double n[2] = {0};
    question->has_pixel = question->has_point = parse_doubles(argument->text, n, COUNT_OF(n));
    question->point = (struct point){n[0], n[1]};
    return question->has_point || option_refuse(argument, "two numbers, as X,Y");
}

static bool take_region(const struct argument *argument)
{
    struct question *question = argument->target;
    uint64_t n[4];
    if (!parse_uints(argument->text, n, 4) || !n[2] || !n[3] || (n[2] | n[3]) > UINT32_MAX)
        return option_refuse(argument, "whole numbers, as X,Y,WIDTH,HEIGHT, with a size above 0");
    question->has_region = true;
    question->region = box_at(n[0], n[1], (uint32_t)n[2], (uint32_t)n[3]);
    return true;
}

static bool check_question(void *state, struct settings *settings)
{
    const struct question *q = state;
    struct report *report = &settings->report;
    const char *keys = q->keys;
    if (keys && (!*keys || *keys == ',' || strstr(keys, ",,") || keys[strlen(keys) - 1] == ','))
        return FAIL(report, "bad -get \"%.80s\": it must be keys with commas between them", keys);
    if (q->has_point && settings_given(settings, "at"))
        return FAIL(report, "-at and -point exclude each other");
    if (q->has_pixel && (q->stats || q->histogram || q->total || q->has_region || keys))
        return FAIL(report, "-%s excludes -stats, -histogram, -total, -region and -get",
                    q->has_point ? "point" : "at");
    if (keys && (q->json || q->histogram))
        return FAIL(report, "-get excludes -json and -histogram");
    return !(q->total && q->histogram) || FAIL(report, "-total and -histogram exclude each other");
}

#define AT(member) .at = offsetof(struct question, member)
static const struct option rows[] = {
    {"stats", NULL, "add each channel's min, max, mean, stddev, nan and inf", option_flag,
     AT(stats)},
    {"histogram", NULL, "add those and a histogram", option_flag, AT(histogram)},
    {"region", "X,Y,W,H", "limit the statistics to this box", .take = take_region},
    {"total", NULL, "give one set of statistics over all the inputs", option_flag, AT(total)},
    {"json", NULL, "print a JSON object for each image, one to a line", option_flag, AT(json)},
    {"get", "KEY,...", "print only these; also count, sum, median, p95, min_at, max_at, bounds",
     option_text, AT(keys)},
    {"at", "X,Y", "print one pixel, counted from 0 at the top left", .take = take_pixel},
    {"point", "X,Y", "print the pixel at these map coordinates", .take = take_point},
};
static const struct option_group info_options = {OPTIONS(rows, struct question, .stats = false),
                                                 .check = check_question};

static const struct tool tool = {
    .name = TOOL("pfminfo"),
    .summary = "Describe and measure images of any format.",
    .operands = "[file...]",
    .formats = ALL_FORMATS,
    .groups = {&info_options, &nodata_options, &channel_options},
};

int main(int argc, char **argv)
{
    struct run run;
    tool_start(&run, &tool, argc, argv);
    run.keeping.follows_input = false; /* a kept stream has no bearing on the files after it */
    struct inquiry inquiry = {.question = settings_of(&run.settings, &info_options),
                              .sink = &run.sink,
                              .total.pool = &run.settings.pool};
    bool succeeded = true;
    for (size_t i = 0; i < run.count; i++) {
        struct reader reader;
        if (tool_open(&run, &reader, run.operands[i]))
            inquire(&inquiry, &reader, run.operands[i]);
        succeeded &= tool_close(&run, &reader);
    }
    if (inquiry.question->total && !inquire_total(&inquiry)) {
        message("-total", run.settings.report.error);
        succeeded = false;
    }
    return tool_finish(&run, succeeded);
}
