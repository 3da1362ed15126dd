/* Compares strings, and builds one up in a buffer. */
#ifndef TEXT_TEXT_H
#define TEXT_TEXT_H

#include "io/pool.h"

static inline bool starts_with(const char *text, const char *start)
{
    return !strncmp(text, start, strlen(start));
}

/* Either may be NULL. */
static inline bool same_text(const char *a, const char *b)
{
    return a && b ? !strcmp(a, b) : a == b;
}

/* Whether the word is one of those in a list with blanks between them. Either may be NULL. */
bool is_among(const char *word, const char *list);

/* These append with no final zero byte. A failure goes to the buffer's report. */
void text_append(struct buffer *to, const char *text);
void text_print(struct buffer *to, const char *format, ...) PRINTF_LIKE(2);

/* Ends the buffer's text, and returns it. NULL if anything has failed. */
const char *text_finish(struct buffer *text);

#endif
