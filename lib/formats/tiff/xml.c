#include "formats/tiff/xml.h"

#include "text/escape.h"
#include "text/number.h"
#include "text/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    char character;
    const char *name;
} entities[] = {{'&', "amp;"}, {'<', "lt;"}, {'>', "gt;"}, {'"', "quot;"}, {'\'', "apos;"}};

struct xml_span xml_all(const char *text)
{
    return (struct xml_span){text, text ? text + strlen(text) : NULL};
}

static size_t length_of(struct xml_span span)
{
    return span.start ? (size_t)(span.end - span.start) : 0;
}

bool xml_is(struct xml_span span, const char *text)
{
    return span.start && length_of(span) == strlen(text) && !memcmp(span.start, text, strlen(text));
}

/* Takes all up to the next tag off the span, and then that. Gives what lies within its < and >. */
static bool next_tag(struct xml_span *span, struct xml_span *tag)
{
    const char *at = length_of(*span) ? memchr(span->start, '<', length_of(*span)) : NULL;
    if (!at)
        return false;
    tag->start = ++at;
    const bool has_quotes = at < span->end && *at != '!';
    for (char quote = 0; at < span->end && (quote || *at != '>'); at++)
        if (has_quotes && (quote ? *at == quote : *at == '"' || *at == '\''))
            quote = (char)(quote ? 0 : *at);
    tag->end = at;
    span->start = at + (at < span->end);
    return at < span->end;
}

/* Takes the name off a tag. It is given without its prefix. */
static struct xml_span take_name(struct xml_span *tag)
{
    struct xml_span name = {tag->start, tag->start};
    for (; name.end < tag->end && !is_space(*name.end) && *name.end != '/'; name.end++)
        if (*name.end == ':')
            name.start = name.end + 1;
    tag->start = name.end;
    return name;
}

bool xml_next(struct xml_span *span, const char *name, struct xml_element *element)
{
    struct xml_span tag;
    do {
        if (!next_tag(span, &tag))
            return false;
    } while (!xml_is(take_name(&tag), name));
    *element = (struct xml_element){tag, {span->start, span->start}};
    if (tag.end[-1] == '/')
        return true;
    while (next_tag(span, &tag)) {
        element->content.end = tag.start - 1;
        if (*tag.start++ == '/' && xml_is(take_name(&tag), name))
            return true;
    }
    return false;
}

struct xml_span xml_attribute(const struct xml_element *element, const char *name)
{
    const char *at = element->attributes.start, *end = element->attributes.end;
    while (at < end) {
        while (at < end && is_space(*at))
            at++;
        struct xml_span key = {at, at};
        while (key.end < end && *key.end != '=' && !is_space(*key.end))
            key.end++;
        for (at = key.end; at < end && *at != '"' && *at != '\'';)
            at++;
        const char *close = at < end ? memchr(at + 1, *at, (size_t)(end - at - 1)) : NULL;
        if (!close)
            break;
        if (xml_is(key, name))
            return (struct xml_span){at + 1, close};
        at = close + 1;
    }
    return (struct xml_span){NULL, NULL};
}

double xml_number(struct xml_span span, double otherwise)
{
    char text[2 * NUMBER_TEXT_MAX];
    while (length_of(span) && is_space(*span.start))
        span.start++;
    while (length_of(span) && is_space(span.end[-1]))
        span.end--;
    const size_t length = length_of(span);
    if (!length || length >= sizeof text)
        return otherwise;
    memcpy(text, span.start, length);
    text[length] = '\0';
    double number;
    return parse_double(text, &number) && isfinite(number) ? number : otherwise;
}

char *text_put_utf8(char *to, unsigned long code)
{
    const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *to++ = (char)(more ? 0xff80U >> more | code >> 6 * more : code);
    for (unsigned i = more; i-- > 0;)
        *to++ = (char)(0x80 | (code >> 6 * i & 0x3f));
    return to;
}

/* Reads the reference that follows an ampersand, and returns its end; or NULL if there is none. */
static const char *read_reference(const char *text, unsigned long *code)
{
    for (size_t i = 0; i < COUNT_OF(entities); i++) {
        *code = (unsigned char)entities[i].character;
        if (starts_with(text, entities[i].name))
            return text + strlen(entities[i].name);
    }
    if (*text != '#')
        return NULL;
    const bool is_hex = text[1] == 'x';
    char *end;
    *code = strtoul(text + 1 + is_hex, &end, is_hex ? 16 : 10);
    return *end == ';' && *code && *code <= 0x10ffff ? end + 1 : NULL;
}

char *xml_unescape(struct xml_span span, struct pool *pool)
{
    char *text = length_of(span) ? pool_object(pool, length_of(span) + 1, NULL) : NULL;
    if (!text)
        return NULL;
    char *to = memcpy(text, span.start, length_of(span));
    for (const char *from = text; *from;) {
        unsigned long code;
        const char *after = *from == '&' ? read_reference(from + 1, &code) : NULL;
        if (after)
            to = text_put_utf8(to, code);
        else
            *to++ = *from;
        from = after ? after : from + 1;
    }
    *to = '\0';
    return text;
}

void text_append_number(struct buffer *to, double number)
{
    char text[NUMBER_TEXT_MAX];
    format_double(text, number);
    text_append(to, text);
}

/* XML has no way to write most control characters, so they become blanks. */
static bool is_in_xml(uint32_t code)
{
    return code < ' ' ? code == '\t' || code == '\n' || code == '\r' : code >> 1 != 0xfffe >> 1;
}

void xml_append_escaped(struct buffer *to, const char *text, bool twice)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        uint32_t code;
        const size_t length = utf8_decode(at, &code);
        at += length ? length : 1;
        code = is_in_xml(code) ? code : ' ';
        char reference[16] = "";
        if (code < ' ' || code > '~')
            snprintf(reference, sizeof reference, "#x%" PRIx32 ";", code);
        for (size_t i = 0; i < COUNT_OF(entities); i++)
            if (code == (uint8_t)entities[i].character)
                stpcpy(reference, entities[i].name);
        const char plain[] = {(char)code, '\0'};
        text_append(to, !*reference ? plain : twice ? "&amp;" : "&");
        text_append(to, reference);
    }
}

void xml_append_attribute(struct buffer *to, const char *name, const char *value)
{
    if (!value)
        return;
    text_print(to, " %s=\"", name);
    xml_append_escaped(to, value, false);
    text_append(to, "\"");
}

void xml_append_number(struct buffer *to, const char *name, double value)
{
    char text[NUMBER_TEXT_MAX];
    format_double(text, value);
    xml_append_attribute(to, name, text);
}
