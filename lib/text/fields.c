#include "text/fields.h"

#include "text/escape.h"
#include "text/number.h"
#include "text/text.h"

#include <stdlib.h>
#include <strings.h>

void fields_add(struct fields *fields, enum field_kind kind, const char *key, const char *text,
                const char *remark)
{
    if (!fields->items && !(fields->items = buffer_new(fields->pool)))
        return;
    char *key_copy = pool_bytes(fields->pool, strlen(key) + strlen(text) + strlen(remark) + 3);
    if (!key_copy)
        return;
    char *text_copy = stpcpy(key_copy, key) + 1, *remark_copy = stpcpy(text_copy, text) + 1;
    stpcpy(remark_copy, remark);
    const struct field field = {key_copy, text_copy, kind, remark_copy, false};
    const size_t before = fields_count(fields);
    if (buffer_append(fields->items, &field, sizeof field) && kind == FIELD_ITEM && before) {
        struct field *last = (struct field *)fields->items->data + before - 1;
        last->list_goes_on = last->kind == FIELD_ITEM && !strcmp(last->key, key);
    }
}

void fields_add_string(struct fields *fields, const char *key, const char *text)
{
    fields_add(fields, FIELD_STRING, key, text, "");
}

void fields_add_count(struct fields *fields, const char *key, uint64_t value)
{
    char text[NUMBER_TEXT_MAX];
    format_uint(text, value);
    fields_add(fields, FIELD_LITERAL, key, text, "");
}

void fields_add_real(struct fields *fields, const char *key, double value, bool is_float,
                     const char *remark)
{
    char text[NUMBER_TEXT_MAX];
    if (is_float)
        format_float(text, (float)value);
    else
        format_double(text, value);
    fields_add(fields, FIELD_LITERAL, key, text, remark);
}

size_t fields_count(const struct fields *fields)
{
    return fields->items ? fields->items->size / sizeof(struct field) : 0;
}

static const struct field *fields_at(const struct fields *fields, size_t index)
{
    return (const struct field *)fields->items->data + index;
}

void fields_add_all(struct fields *fields, const struct fields *others)
{
    for (size_t i = 0; i < fields_count(others); i++) {
        const struct field *field = fields_at(others, i);
        fields_add(fields, field->kind, field->key, field->text, field->remark);
    }
}

const struct field *fields_find(const struct fields *fields, const char *key)
{
    for (size_t i = 0; i < fields_count(fields); i++)
        if (!strcasecmp(fields_at(fields, i)->key, key))
            return fields_at(fields, i);
    return NULL;
}

void fields_append_text(const struct field *field, struct buffer *text)
{
    text_append(text, field->text);
    while (field++->list_goes_on) {
        buffer_append(text, " ", 1);
        text_append(text, field->text);
    }
}

static size_t widest_key(const struct fields *fields)
{
    size_t widest = 0;
    for (size_t i = 0; i < fields_count(fields); i++) {
        const size_t width = strlen(fields_at(fields, i)->key);
        widest = width > widest ? width : widest;
    }
    return widest;
}

void fields_write_text(const struct fields *fields, struct sink *sink, int indent)
{
    const size_t widest = fields->key_width ? fields->key_width : widest_key(fields);
    for (size_t i = 0; i < fields_count(fields); i++) {
        const struct field *field = fields_at(fields, i);
        if (field->kind == FIELD_NULL)
            continue;
        sink_repeat(sink, ' ', (size_t)indent);
        write_escaped(sink, field->key);
        const size_t width = strlen(field->key), gap = width <= widest ? widest + 2 - width : 1;
        sink_repeat(sink, ' ', *field->text || *field->remark ? gap : 0);
        write_escaped(sink, field->text);
        for (; field->list_goes_on; i++) {
            sink_text(sink, " ");
            write_escaped(sink, (++field)->text);
        }
        sink_text(sink, *field->remark ? " " : "");
        write_escaped(sink, field->remark);
        sink_text(sink, "\n");
    }
}

struct sorted_field {
    const struct field *field;
};

static int by_key_then_place(const void *a, const void *b)
{
    const struct field *x = ((const struct sorted_field *)a)->field,
                       *y = ((const struct sorted_field *)b)->field;
    const int order = strcmp(x->key, y->key);
    return order ? order : (x > y) - (x < y);
}

/* `same` runs over the fields that share a key. */
static void write_json_value(const struct sorted_field *same, const struct sorted_field *end,
                             struct pool *pool, struct sink *sink)
{
    const struct field *field = same->field;
    if (field->kind == FIELD_LINE) {
        struct buffer *text = buffer_new(pool);
        for (; text && same < end && !strcmp(same->field->key, field->key); same++) {
            if (text->size)
                text->data[text->size - 1] = '\n';
            buffer_append(text, same->field->text, strlen(same->field->text) + 1);
        }
        if (text && !pool->report->failed)
            write_json_string(sink, (const char *)text->data);
    } else if (field->kind == FIELD_ITEM) {
        for (; same < end && !strcmp(same->field->key, field->key); same++) {
            sink_text(sink, same->field == field ? "[" : ",");
            write_json_string(sink, same->field->text);
        }
        sink_text(sink, "]");
    } else if (field->kind == FIELD_STRING) {
        write_json_string(sink, field->text);
    } else if (field->kind == FIELD_LIST) {
        sink_text(sink, "[");
        for (const char *c = field->text; *c; c++)
            sink_write(sink, *c == ' ' ? "," : c, 1);
        sink_text(sink, "]");
    } else {
        sink_text(sink,
                  field->kind == FIELD_NULL || strchr(field->text, 'n') ? "null" : field->text);
    }
}

void fields_write_json(const struct fields *fields, struct sink *sink)
{
    const size_t count = fields_count(fields);
    struct sorted_field *sorted = pool_bytes(fields->pool, count * sizeof *sorted);
    size_t *place = pool_bytes(fields->pool, count * sizeof *place);
    if (!sorted || !place)
        return;
    for (size_t i = 0; i < count; i++)
        sorted[i].field = fields_at(fields, i);
    qsort(sorted, count, sizeof *sorted, by_key_then_place);
    for (size_t i = 0; i < count; i++)
        place[sorted[i].field - fields_at(fields, 0)] = i;
    for (size_t i = 0; i < count; i++) {
        const struct sorted_field *same = &sorted[place[i]];
        if (same > sorted && !strcmp(same[-1].field->key, same->field->key))
            continue;
        sink_text(sink, i ? "," : "");
        write_json_string(sink, same->field->key);
        sink_text(sink, ":");
        write_json_value(same, sorted + count, fields->pool, sink);
    }
}
