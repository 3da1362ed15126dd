#include "formats/exr/parts.h"

#include "formats/exr/attributes.h"
#include "formats/exr/header.h"
#include "text/text.h"

#include <stdio.h>
#include <stdlib.h>

/* Every part of a file must have the same of these. */
#define SHARED "chromaticities displayWindow pixelAspectRatio timeCode"

static struct exr_attributes parse(const struct buffer *header, struct pool *pool)
{
    return exr_parse_attributes(&(struct stored_header){"exr", header->data, header->size}, pool);
}

/* Appends the attributes that are shared, or those that are not. */
static void put_some(struct buffer *to, const struct exr_attributes *from, bool wants_shared)
{
    for (size_t i = 0; i < from->count; i++)
        if (is_among(from->at[i].name, SHARED) == wants_shared)
            exr_put_attribute(to, &from->at[i]);
}

static void put_string(struct buffer *to, const char *name, const char *text)
{
    const struct exr_attribute attribute = {name, "string", (const uint8_t *)text,
                                            (uint32_t)strlen(text)};
    exr_put_attribute(to, &attribute);
}

/* Empty if it has none. */
static const char *name_of(const struct exr_attributes *attributes, struct pool *pool)
{
    const struct exr_attribute *name = exr_find_attribute(attributes, "name", "string");
    char *text = name ? pool_object(pool, (size_t)name->size + 1, NULL) : NULL;
    return text ? memcpy(text, name->value, name->size) : "";
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool names_differ(const struct exr_attributes *parts, size_t count, struct pool *pool)
{
    const char **names = pool_bytes(pool, count * sizeof(const char *));
    if (!names)
        return false;
    for (size_t i = 0; i < count; i++)
        names[i] = name_of(&parts[i], pool);
    qsort(names, count, sizeof(const char *), by_text);
    bool differ = *names[0];
    for (size_t i = 1; i < count; i++)
        differ &= strcmp(names[i - 1], names[i]) != 0;
    if (!differ && *names[count - 1])
        report_note(pool->report, "numbered the parts, since their names must differ");
    return differ;
}

/* Gives each part the attributes that it needs as one of several. */
static void join_parts(struct exr_attributes *all, const struct exr_outgoing_part *parts,
                       size_t count, struct pool *pool)
{
    const bool keeps_names = names_differ(all, count, pool);
    struct buffer *first = buffer_new(pool);
    if (first)
        put_some(first, &all[0], true);
    for (size_t i = 0; i < count; i++) {
        struct buffer *header = buffer_new(pool);
        if (!header || !first || pool->report->failed)
            return;
        put_some(header, &all[i], true);
        if (header->size != first->size || memcmp(header->data, first->data, first->size) != 0)
            report_note(
                pool->report,
                "gave every part the first one's display window, pixel aspect, "
                "chromaticities and time code, which must agree; -image=N writes one alone");
        header->size = 0;
        buffer_append(header, first->data, first->size);
        put_some(header, &all[i], false);
        const char *name = name_of(&all[i], pool);
        char numbered[EXR_NAME_MAX + 1];
        snprintf(numbered, sizeof numbered, "%.200s_%zu", *name ? name : "part", i + 1);
        put_string(header, "name", keeps_names ? name : numbered);
        put_string(header, "type", "scanlineimage");
        exr_mark_as_part(header, parts[i].chunk_count);
        all[i] = parse(header, pool);
    }
}

const struct buffer *exr_start_of_file(const struct exr_outgoing_part *parts, size_t count,
                                       struct pool *pool)
{
    struct exr_attributes *all = pool_bytes(pool, count * sizeof *all);
    struct buffer *file = buffer_new(pool);
    if (!all || !file || !buffer_extend(file, 8))
        return NULL;
    for (size_t i = 0; i < count; i++)
        all[i] = parse(parts[i].header, pool);
    if (count > 1)
        join_parts(all, parts, count, pool);
    bool has_long_name = false;
    for (size_t i = 0; i < count; i++) {
        has_long_name |= parts[i].has_long_name;
        for (size_t k = 0; k < all[i].count; k++) {
            const struct exr_attribute *attribute = &all[i].at[k];
            has_long_name |= strlen(attribute->name) > EXR_SHORT_NAME_MAX ||
                             strlen(attribute->type) > EXR_SHORT_NAME_MAX;
            exr_put_attribute(file, attribute);
        }
        buffer_append(file, "", 1);
    }
    if (count > 1)
        buffer_append(file, "", 1);
    const uint32_t flags = (count > 1 ? EXR_MULTIPART : 0U) | (has_long_name ? EXR_LONG_NAMES : 0U);
    store_uint(file->data, 4, false, EXR_MAGIC);
    store_uint(file->data + 4, 4, false, EXR_VERSION | flags);
    return pool->report->failed ? NULL : file;
}
