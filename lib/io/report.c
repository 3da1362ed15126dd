#include "io/report.h"

#include <stdarg.h>
#include <stdio.h>

void report_error(struct report *report, const char *format, ...)
{
    if (report->failed)
        return;
    report->failed = true;
    va_list args;
    va_start(args, format);
    vsnprintf(report->error, sizeof report->error, format, args);
    va_end(args);
}

static bool first_of_its_kind(struct report *report, const char *format)
{
    size_t i = 0;
    for (; i < REPORT_KINDS_MAX - 1 && report->noted[i]; i++)
        if (report->noted[i] == format)
            return false;
    report->noted[i] = format;
    return true;
}

void report_note(struct report *report, const char *format, ...)
{
    if (!report->show || report->failed || !first_of_its_kind(report, format))
        return;
    char text[REPORT_TEXT_MAX];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    report->show(report->subject, text);
}

void report_detail(const struct report *report, const char *format, ...)
{
    if (!report->show || !report->verbose)
        return;
    char text[REPORT_TEXT_MAX];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    report->show(report->subject, text);
}
