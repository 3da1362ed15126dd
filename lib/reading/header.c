#include "reading/header.h"

#include "text/number.h"

struct header header_start(struct reader *reader)
{
    return (struct header){.reader = reader, .start = source_tell(reader->source)};
}

/* END_OF_INPUT comes with an error, since a header is never the last thing in a file. */
static int peek(const struct header *header)
{
    struct source *source = header->reader->source;
    if (source_tell(source) - header->start >= HEADER_MAX) {
        report_error(source->report, "the header is over the limit of 1 MiB");
        return END_OF_INPUT;
    }
    const int c = source_peek(source, 0);
    if (c == END_OF_INPUT)
        report_error(source->report, "truncated: the input ends inside the header");
    return c;
}

static int get(struct header *header)
{
    const int c = peek(header);
    header->reader->source->next += c != END_OF_INPUT;
    header->line_feeds += c == '\n';
    header->has_bare_line_feed |= c == '\n' && header->previous != '\r';
    header->previous = c;
    return c;
}

/* Leaves the CR or LF that ends it. */
static int skip_comment(struct header *header)
{
    int c = peek(header);
    if (c == '#')
        for (; c != '\r' && c != '\n' && c != END_OF_INPUT; c = peek(header))
            get(header);
    return c;
}

bool header_token(struct header *header, const char *what, char token[TOKEN_MAX])
{
    while (is_space(skip_comment(header)))
        get(header);
    size_t length = 0;
    for (int c = peek(header); !is_space(c) && c != '#'; c = peek(header)) {
        if (c == END_OF_INPUT)
            return false;
        if (!c || length == TOKEN_MAX - 1)
            return FAIL(&header->reader->report, "bad %s: %s", what,
                        c ? "it is over 255 bytes long" : "it holds a zero byte");
        token[length++] = (char)get(header);
    }
    token[length] = '\0';
    return true;
}

bool header_parse_count(struct header *header, const char *what, const char *text, uint64_t *value)
{
    return parse_uint(text, value) ||
           FAIL(&header->reader->report, "bad %s \"%.40s\": %s", what, text,
                *value == SIZE_HUGE ? "far over the limit" : "not a positive whole number");
}

bool header_count(struct header *header, const char *what, uint64_t *value)
{
    char token[TOKEN_MAX];
    return header_token(header, what, token) && header_parse_count(header, what, token, value);
}

/*
 * One white space byte ends the header, as the raster may start with more that look like it. But
 * in a header made of lines, blanks and a CR that lead to an LF are only the end of a line.
 */
bool header_end(struct header *header)
{
    struct source *source = header->reader->source;
    if (skip_comment(header) == END_OF_INPUT)
        return false;
    size_t ahead = 0;
    if (header->line_feeds) {
        while (source_peek(source, ahead) == ' ' || source_peek(source, ahead) == '\t')
            ahead++;
        ahead += source_peek(source, ahead) == '\r';
    }
    for (size_t count = source_peek(source, ahead) == '\n' ? ahead + 1 : 1; count; count--)
        get(header);
    return !source->report->failed;
}

char *trim(char *text)
{
    while (is_space(*text))
        text++;
    for (size_t length = strlen(text); length && is_space(text[length - 1]);)
        text[--length] = '\0';
    return text;
}

char *header_line(struct header *header)
{
    if (!header->line && !(header->line = buffer_new(&header->reader->image_pool)))
        return NULL;
    while (is_space(skip_comment(header)))
        get(header);
    header->line->size = 0;
    for (int c = get(header); c != END_OF_INPUT; c = get(header)) {
        if (!c)
            report_error(&header->reader->report, "bad header: a line holds a zero byte");
        if (!c || !buffer_append(header->line, &(char){(char)(c == '\n' ? 0 : c)}, 1))
            break;
        if (c == '\n')
            return trim((char *)header->line->data);
    }
    return NULL;
}
