#include "formats/csv/lines.h"

#include "text/text.h"

#define CHUNK (32 * KIB)
#define NARROW_ORDER_MARK "\1"

bool lines_open(struct lines *lines, struct pool *pool, struct source *source, uint64_t size)
{
    *lines = (struct lines){.report = pool->report, .source = source, .size = size};
    lines->origin = source_tell(source);
    const int first = source_peek(source, 0), second = source_peek(source, 1);
    if ((first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff)) {
        lines->encoding = first == 0xff ? UTF16_LITTLE : UTF16_BIG;
        lines->origin += 2;
        lines->size = size / 2 - 1;
    }
    lines->window = buffer_new(pool);
    lines->unwrapped = buffer_new(pool);
    return lines->window && lines->unwrapped;
}

static uint8_t narrow_character(uint64_t code)
{
    if (code <= 0xff)
        return (uint8_t)code;
    if (code == 0x2212 || code == 0x2013 || code == 0x2014) /* the minus sign, and dashes */
        return '-';
    if (code == 0x2009 || code == 0x202f) /* thin spaces become the no-break one */
        return 0xa0;
    return (uint8_t)(code == 0xfeff ? NARROW_ORDER_MARK[0] : FOREIGN_CHARACTER);
}

static void narrow(uint8_t *text, size_t count, bool big_endian)
{
    for (size_t i = 0; i < count; i++)
        text[i] = narrow_character(load_uint(text + 2 * i, 2, big_endian));
}

static char *next_text(const struct lines *lines)
{
    return (char *)lines->window->data + (lines->next.at - lines->window_from);
}

/* Makes the window start at the next line, and reach further. False if it cannot. */
static bool widen(struct lines *lines)
{
    struct buffer *window = lines->window;
    const size_t kept = (size_t)(lines->window_to - lines->next.at);
    const size_t count = at_most(lines->size - lines->window_to, CHUNK);
    const size_t unit = lines->encoding == ONE_BYTE ? 1 : 2;
    if (!count)
        return false;
    if (kept && lines->next.at > lines->window_from)
        memmove(window->data, next_text(lines), kept);
    lines->window_from = lines->next.at;
    window->size = kept;
    uint8_t *text = buffer_extend(window, count * unit + LINE_PADDING);
    const uint64_t offset = lines->origin + lines->window_to * unit;
    if (!text || !source_read_at(lines->source, offset, text, count * unit))
        return false;
    if (unit == 2)
        narrow(text, count, lines->encoding == UTF16_BIG);
    const bool is_text = !memchr(text, 0, count);
    memset(text + (is_text ? count : 0), 0, LINE_PADDING);
    lines->window_to += is_text ? count : 0;
    return is_text || FAIL(lines->report, "not a text file: it has a NUL character, as UTF-16 "
                                          "with no byte order mark would");
}

static bool failed(const struct lines *lines)
{
    return lines->report->failed || lines->source->report->failed;
}

/* Goes on from `length` characters into the line, as strspn or strcspn would, and returns how far.
 */
static size_t span(struct lines *lines, size_t length, size_t measure(const char *, const char *),
                   const char *set)
{
    do
        length += measure(next_text(lines) + length, set);
    while (lines->next.at + length == lines->window_to && widen(lines));
    return length;
}

/* An LF takes all the CRs before it. Without one, each CR ends a line. */
static size_t with_ending(struct lines *lines, size_t length)
{
    const uint64_t at = lines->next.at + length;
    if (next_text(lines)[length] == '\n')
        return length + 1;
    if (at < lines->lone_from || at >= lines->lone_to) {
        const size_t end = span(lines, length, strspn, "\r");
        if (!failed(lines) && next_text(lines)[end] == '\n')
            return end + 1;
        lines->lone_from = at;
        lines->lone_to = lines->next.at + end;
    }
    return length + (at < lines->size);
}

static bool next_unwrapped(struct lines *lines)
{
    static const char white[] = " \t\r\n";
    size_t length = span(lines, 0, strspn, white);
    for (uint32_t n = 0; n < lines->wrapped_words && !failed(lines) && next_text(lines)[length];
         n++) {
        length = span(lines, length, strcspn, white);
        length = failed(lines) ? 0 : span(lines, length, strspn, white);
    }
    char *text = failed(lines) ? NULL : buffer_reuse(lines->unwrapped, length + LINE_PADDING);
    if (!text)
        return false;
    const char *wrapped = next_text(lines);
    for (size_t i = 0; i < length; i++) {
        lines->next.lines += wrapped[i] == '\n';
        text[i] = (char)(is_space(wrapped[i]) ? ' ' : wrapped[i]);
    }
    memset(text + length, 0, LINE_PADDING);
    lines->text = text;
    lines->end = text + length;
    lines->starts_file = false;
    lines->next.at += length;
    return true;
}

bool lines_next(struct lines *lines)
{
    const uint64_t at = lines->next.at;
    if (at >= lines->size || failed(lines))
        return false;
    if (at < lines->window_from || at >= lines->window_to) {
        lines->window_from = lines->window_to = at;
        if (!widen(lines))
            return false;
    }
    if (lines->wrapped_words && at >= lines->wrapped_from)
        return next_unwrapped(lines);
    const size_t length = span(lines, 0, strcspn, "\r\n");
    const size_t taken = failed(lines) ? 0 : with_ending(lines, length);
    if (failed(lines))
        return false;
    lines->text = next_text(lines);
    lines->end = lines->text + length;
    const char *mark = lines->encoding == ONE_BYTE ? "\xef\xbb\xbf" : NARROW_ORDER_MARK;
    lines->starts_file = *lines->text == *mark && starts_with(lines->text, mark);
    lines->text += lines->starts_file ? strlen(mark) : 0;
    lines->next.at += taken;
    lines->next.lines++;
    return true;
}

void lines_drop_fragment(struct lines *lines)
{
    uint64_t start = 0;
    for (uint64_t at = 0; lines_next(lines); at = lines->next.at)
        start = at;
    if (failed(lines) || !lines->text)
        return;
    size_t length = (size_t)(lines->end - lines->text);
    while (length && !strchr("\t;, ", lines->text[--length]))
        continue;
    lines->size = start + (length < KIB ? 0 : length);
    lines->window_from = lines->window_to = 0;
    lines->next = (struct spot){0};
}
