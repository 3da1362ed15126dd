/* Lines on standard error, and the exit status. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include "reading/reader.h"

enum { EXIT_BAD_INPUT = 1, EXIT_USAGE = 2 };

/* Names the tool in every later message. */
void message_start(const char *tool);

/* "tool: subject: text", escaped. The subject may be NULL. */
void message(const char *subject, const char *text);

/* The reader's error, with the image or HDU that it is in. */
void message_from_reader(const struct reader *reader);

/* Shows the report's error and exits. */
_Noreturn void exit_with(const struct report *report, int status);

/* For a wrong command line. */
_Noreturn void usage_error(const char *format, ...) PRINTF_LIKE(1);

#endif
