#include "text/text.h"

#include <stdarg.h>
#include <stdio.h>

bool is_among(const char *word, const char *list)
{
    for (size_t length; word && list && *list; list += length + (list[length] == ' ')) {
        length = strcspn(list, " ");
        if (!strncmp(list, word, length) && !word[length])
            return true;
    }
    return false;
}

void text_append(struct buffer *to, const char *text)
{
    buffer_append(to, text, strlen(text));
}

void text_print(struct buffer *to, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, args) + 1;
    va_end(args);
    char *room = size ? buffer_extend(to, size) : NULL;
    if (!room)
        return;
    va_start(args, format);
    vsnprintf(room, size, format, args);
    va_end(args);
    to->size--;
}

const char *text_finish(struct buffer *text)
{
    return buffer_append(text, "", 1) && !text->report->failed ? (const char *)text->data : NULL;
}
