#include "cli/message.h"

#include "text/escape.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *tool_name = "";

void message_start(const char *tool)
{
    tool_name = tool;
}

void message(const char *subject, const char *text)
{
    /* One write for each line, so that lines from parallel jobs do not mix. */
    static struct sink errors;
    errors.fd = STDERR_FILENO;
    errors.error = 0;
    sink_print(&errors, "%s: ", tool_name);
    if (subject) {
        write_escaped(&errors, subject);
        sink_text(&errors, ": ");
    }
    write_escaped(&errors, text);
    sink_text(&errors, "\n");
    sink_flush(&errors);
}

void message_from_reader(const struct reader *reader)
{
    char text[REPORT_TEXT_MAX + 64];
    if (reader->part)
        snprintf(text, sizeof text, "%s %" PRIu64 ": %s", reader->part, reader->part_number,
                 reader->report.error);
    message(reader->report.subject, reader->part ? text : reader->report.error);
}

void usage_error(const char *format, ...)
{
    char text[REPORT_TEXT_MAX];
    va_list args;
    va_start(args, format);
    vsnprintf(text, sizeof text, format, args);
    va_end(args);
    message(NULL, text);
    exit(EXIT_USAGE);
}

void exit_with(const struct report *report, int status)
{
    message(report->subject, report->error);
    exit(status);
}
