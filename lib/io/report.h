/* How the library tells its caller about errors and notes. It never prints or exits. */
#ifndef IO_REPORT_H
#define IO_REPORT_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __GNUC__
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

enum { REPORT_TEXT_MAX = 1024, REPORT_KINDS_MAX = 16 };

/* One per input. The first error sticks, so a caller may check once, where it can act. */
struct report {
    const char *subject; /* the input's name */
    bool failed;
    char error[REPORT_TEXT_MAX];
    void (*show)(const char *subject, const char *text); /* takes notes; NULL drops them */
    bool verbose;
    const char *noted[REPORT_KINDS_MAX];
};

void report_error(struct report *report, const char *format, ...) PRINTF_LIKE(2);
#define FAIL(report, ...) (report_error(report, __VA_ARGS__), false)

/* Each kind of note, known by its format, is shown once, however many images give cause. */
void report_note(struct report *report, const char *format, ...) PRINTF_LIKE(2);

/* Shown every time, but only when verbose. */
void report_detail(const struct report *report, const char *format, ...) PRINTF_LIKE(2);

static inline const char *plural(unsigned long long count)
{
    return count == 1 ? "" : "s";
}

#endif
