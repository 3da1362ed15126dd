#include "formats/tiff/tags.h"

struct tiff_tags *tags_new(struct pool *pool)
{
    struct tiff_tags *tags = pool_bytes(pool, sizeof *tags);
    if (tags) {
        tags->pool = pool;
        tags->count = 0;
    }
    return tags;
}

struct tiff_tags *tags_copy(const struct tiff_tags *tags, struct pool *pool)
{
    struct tiff_tags *copy = tags_new(pool);
    if (copy) {
        copy->count = tags->count;
        memcpy(copy->fields, tags->fields, tags->count * sizeof *tags->fields);
    }
    return copy;
}

/* Where the tag is, or would be put. */
static size_t position_of(const struct tiff_tags *tags, unsigned tag)
{
    size_t position = 0;
    while (position < tags->count && tags->fields[position].tag < tag)
        position++;
    return position;
}

const struct tiff_field *tags_find(const struct tiff_tags *tags, unsigned tag)
{
    const size_t position = position_of(tags, tag);
    const bool found = position < tags->count && tags->fields[position].tag == tag;
    return found ? &tags->fields[position] : NULL;
}

uint64_t tags_integer(const struct tiff_tags *tags, unsigned tag, uint64_t index,
                      uint64_t otherwise)
{
    const struct tiff_field *field = tags_find(tags, tag);
    if (!field || index >= field->count)
        return otherwise;
    const size_t size = tiff_type_size(field->type);
    return load_uint(field->bytes + index * size, size, false);
}

double tags_fraction(const struct tiff_tags *tags, unsigned tag, uint64_t index)
{
    const uint64_t pair = tags_integer(tags, tag, index, 0);
    const uint32_t numerator = (uint32_t)pair, denominator = (uint32_t)(pair >> 32);
    return denominator ? (double)numerator / denominator : 0;
}

const char *tags_text(const struct tiff_tags *tags, unsigned tag)
{
    const struct tiff_field *field = tags_find(tags, tag);
    return field && field->type == TYPE_ASCII ? (const char *)field->bytes : NULL;
}

double field_double(const struct tiff_field *field, uint64_t index)
{
    return double_from_bits(load64(field->bytes + 8 * index, false));
}

void tags_remove(struct tiff_tags *tags, unsigned tag)
{
    if (!tags_find(tags, tag))
        return;
    const size_t position = position_of(tags, tag);
    struct tiff_field *field = &tags->fields[position];
    memmove(field, field + 1, (--tags->count - position) * sizeof *field);
}

void tags_set(struct tiff_tags *tags, const struct tiff_field *field)
{
    if (!field)
        return;
    const struct tiff_field copy = *field;
    tags_remove(tags, copy.tag);
    if (tags->count == TAGS_MAX)
        return;
    const size_t position = position_of(tags, copy.tag);
    struct tiff_field *slot = &tags->fields[position];
    memmove(slot + 1, slot, (tags->count++ - position) * sizeof *slot);
    *slot = copy;
}

uint8_t *tags_set_room(struct tiff_tags *tags, unsigned tag, unsigned type, uint64_t count)
{
    const uint64_t size = size_mul(count, tiff_type_size(type));
    uint8_t *bytes = pool_bytes(tags->pool, size);
    if (!bytes)
        return NULL;
    tags_set(tags, &(struct tiff_field){tag, type, count, bytes, NULL});
    return memset(bytes, 0, (size_t)size);
}

void tags_set_integers(struct tiff_tags *tags, unsigned tag, unsigned type, uint64_t count,
                       uint64_t value)
{
    const size_t size = tiff_type_size(type);
    uint8_t *bytes = tags_set_room(tags, tag, type, count);
    for (size_t i = 0; bytes && i < count; i++)
        store_uint(bytes + i * size, size, false, value);
}

void tags_set_doubles(struct tiff_tags *tags, unsigned tag, const double *values, size_t count)
{
    uint8_t *bytes = tags_set_room(tags, tag, TYPE_DOUBLE, count);
    for (size_t i = 0; bytes && i < count; i++)
        store64(bytes + 8 * i, false, double_bits(values[i]));
}

void tags_set_text(struct tiff_tags *tags, unsigned tag, const char *text)
{
    const size_t size = text ? strlen(text) + 1 : 0;
    uint8_t *bytes = text ? tags_set_room(tags, tag, TYPE_ASCII, size) : NULL;
    if (bytes)
        memcpy(bytes, text, size);
}

/* NOLINTBEGIN(misc-no-recursion): the directory of a field has none of its own. */

/* The bytes that a field takes beside its entry. */
static uint64_t outside_size(const struct tiff_field *field, size_t word)
{
    if (field->directory)
        return tags_size(field->directory, word);
    const uint64_t size = size_mul(field->count, tiff_type_size(field->type));
    return size > word ? tiff_padded(size) : 0;
}

uint64_t tags_values_size(const struct tiff_tags *tags, size_t word)
{
    uint64_t size = 0;
    for (size_t i = 0; i < tags->count; i++)
        size = size_add(size, outside_size(&tags->fields[i], word));
    return size;
}

uint64_t tags_size(const struct tiff_tags *tags, size_t word)
{
    const size_t entries = tiff_count_size(word) + tags->count * tiff_entry_size(word);
    return tags_values_size(tags, word) + tiff_padded(entries + word);
}

void tiff_append_number(struct buffer *to, size_t size, uint64_t value)
{
    uint8_t *bytes = buffer_extend(to, size);
    if (bytes)
        store_uint(bytes, size, false, value);
}

/* Appends a field's values or its directory, and then zeros, so that they take `room` bytes. */
static void append_contents(const struct tiff_field *field, struct buffer *to, uint64_t room,
                            uint64_t at, size_t word)
{
    const uint64_t end = to->size + room;
    if (field->directory)
        tags_append(field->directory, to, at, word);
    else
        buffer_append(to, field->bytes, (size_t)field->count * tiff_type_size(field->type));
    while (to->size < end && !to->report->failed)
        tiff_append_number(to, 1, 0);
}

static void append_entry(const struct tiff_field *field, struct buffer *to, uint64_t at,
                         size_t word)
{
    tiff_append_number(to, 2, field->tag);
    if (field->directory) {
        tiff_append_number(to, 2, word == 8 ? TYPE_DIRECTORY8 : TYPE_LONG);
        tiff_append_number(to, word, 1);
        tiff_append_number(to, word, at + tags_values_size(field->directory, word));
        return;
    }
    tiff_append_number(to, 2, field->type);
    tiff_append_number(to, word, field->count);
    if (outside_size(field, word))
        tiff_append_number(to, word, at);
    else
        append_contents(field, to, word, at, word);
}

void tags_append(const struct tiff_tags *tags, struct buffer *to, uint64_t at, size_t word)
{
    const struct tiff_field *end = tags->fields + tags->count;
    const size_t start = to->size;
    for (const struct tiff_field *field = tags->fields; field < end; field++)
        if (outside_size(field, word))
            append_contents(field, to, outside_size(field, word), at + (to->size - start), word);
    tiff_append_number(to, tiff_count_size(word), tags->count);
    for (const struct tiff_field *field = tags->fields; field < end; field++) {
        append_entry(field, to, at, word);
        at += outside_size(field, word);
    }
}

/* NOLINTEND(misc-no-recursion) */
