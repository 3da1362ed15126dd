#include "formats/exr/attributes.h"

#include "text/text.h"

#include <stdlib.h>

bool exr_is_left_behind(const char *name, const char *type)
{
    return is_among(type, "chlist compression lineOrder tiledesc preview deepImageState") ||
           is_among(name, "channels compression lineOrder tiles type version chunkCount "
                          "maxSamplesPerPixel dwaCompressionLevel zipCompressionLevel "
                          "textureformat oiio:SHA-1 oiio:AverageColor oiio:ConstantColor");
}

bool exr_start_attribute(struct buffer *to, const char *name, const char *type, uint32_t size)
{
    uint8_t bytes[4];
    store_uint(bytes, sizeof bytes, false, size);
    return buffer_append(to, name, strlen(name) + 1) && buffer_append(to, type, strlen(type) + 1) &&
           buffer_append(to, bytes, sizeof bytes);
}

bool exr_put_attribute(struct buffer *to, const struct exr_attribute *attribute)
{
    return exr_start_attribute(to, attribute->name, attribute->type, attribute->size) &&
           buffer_append(to, attribute->value, attribute->size);
}

void exr_put_words(struct buffer *to, const char *name, const char *type, const uint32_t *words,
                   uint32_t count)
{
    uint8_t *value = exr_start_attribute(to, name, type, 4 * count)
                         ? buffer_extend(to, 4 * (size_t)count)
                         : NULL;
    for (size_t i = 0; value && i < count; i++)
        store_uint(value + 4 * i, 4, false, words[i]);
}

void exr_mark_as_part(struct buffer *header, uint32_t chunk_count)
{
    exr_put_words(header, "chunkCount", "int", &chunk_count, 1);
}

/* Each string is led by its length. */
static bool is_string_vector(const struct exr_attribute *attribute)
{
    uint64_t at = 0;
    while (at + 4 <= attribute->size)
        at += 4 + load_uint(attribute->value + at, 4, false);
    return at == attribute->size;
}

/* OpenEXR refuses a file whose film code has a number out of range. */
static bool is_key_code(const struct exr_attribute *attribute)
{
    static const uint32_t ranges[][2] = {{0, 99},  {0, 99}, {0, 999999}, {0, 9999},
                                         {0, 119}, {1, 15}, {20, 120}};
    bool fits = attribute->size == 4 * COUNT_OF(ranges);
    for (size_t i = 0; fits && i < COUNT_OF(ranges); i++)
        fits = exr_word(attribute, i) >= ranges[i][0] && exr_word(attribute, i) <= ranges[i][1];
    return fits;
}

/* Readers pass over a type that they do not know, but take a known one's size for granted. */
static bool is_well_formed(const struct exr_attribute *attribute)
{
    static const struct {
        const char *type;
        uint32_t size;
    } fixed[] = {{"box2i", 16}, {"box2f", 16},   {"chromaticities", 32},
                 {"double", 8}, {"float", 4},    {"int", 4},
                 {"m33f", 36},  {"m33d", 72},    {"m44f", 64},
                 {"m44d", 128}, {"rational", 8}, {"timecode", 8},
                 {"v2i", 8},    {"v2f", 8},      {"v2d", 16},
                 {"v3i", 12},   {"v3f", 12},     {"v3d", 24}};
    const char *type = attribute->type;
    const uint32_t size = attribute->size;
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        if (!strcmp(type, fixed[i].type))
            return size == fixed[i].size;
    if (!strcmp(type, "envmap"))
        return size == 1 && *attribute->value <= 1;
    if (!strcmp(type, "floatvector"))
        return size % 4 == 0;
    if (!strcmp(type, "stringvector"))
        return is_string_vector(attribute);
    if (!strcmp(type, "keycode"))
        return is_key_code(attribute);
    if (!strcmp(type, "bytes"))
        return size >= 4 && exr_word(attribute, 0) <= size - 4;
    if (!strcmp(type, "idmanifest"))
        return size > 8;
    return true;
}

/* NULL unless a name of 1 to 255 bytes and its zero come next. */
static const char *take_name(const uint8_t **from, const uint8_t *end)
{
    const uint8_t *name = *from;
    const uint8_t *zero = memchr(name, 0, at_most((size_t)(end - name), EXR_NAME_MAX + 1));
    if (!zero || zero == name)
        return NULL;
    *from = zero + 1;
    return (const char *)name;
}

static bool take_attribute(struct exr_attribute *attribute, const uint8_t **from,
                           const uint8_t *end)
{
    attribute->name = take_name(from, end);
    attribute->type = attribute->name ? take_name(from, end) : NULL;
    if (!attribute->type || end - *from < 4)
        return false;
    attribute->size = (uint32_t)load_uint(*from, 4, false);
    attribute->value = *from + 4;
    if (attribute->size > (size_t)(end - attribute->value))
        return false;
    *from = attribute->value + attribute->size;
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct exr_attribute *)a)->name, ((const struct exr_attribute *)b)->name);
}

static int by_name_then_place(const void *a, const void *b)
{
    const struct exr_attribute *x = a, *y = b;
    const int order = by_name(x, y);
    return order ? order : (x->value > y->value) - (x->value < y->value);
}

/* Of those that share a name, the last counts. */
static size_t sort_uniquely(struct exr_attribute *all, size_t count)
{
    size_t kept = 0;
    qsort(all, count, sizeof *all, by_name_then_place);
    for (size_t i = 0; i < count; i++)
        if (i + 1 == count || by_name(&all[i], &all[i + 1]))
            all[kept++] = all[i];
    return kept;
}

struct exr_attributes exr_parse_attributes(const struct stored_header *header, struct pool *pool)
{
    struct exr_attributes parsed = {0};
    struct buffer *list = header_is_of(header, "exr") && header->size ? buffer_new(pool) : NULL;
    if (!list)
        return parsed;
    for (const uint8_t *from = header->bytes, *end = from + header->size; from < end;) {
        struct exr_attribute attribute;
        if (!take_attribute(&attribute, &from, end)) {
            parsed.had_flaw = true;
            break;
        }
        if (is_well_formed(&attribute))
            buffer_append(list, &attribute, sizeof attribute);
        else
            parsed.had_flaw = true;
    }
    parsed.at = (void *)list->data;
    if (list->size)
        parsed.count = sort_uniquely(parsed.at, list->size / sizeof *parsed.at);
    return parsed;
}

const struct exr_attribute *exr_find_attribute(const struct exr_attributes *attributes,
                                               const char *name, const char *type)
{
    const struct exr_attribute key = {.name = name};
    const struct exr_attribute *found =
        attributes->count ? bsearch(&key, attributes->at, attributes->count, sizeof key, by_name)
                          : NULL;
    return found && !strcmp(found->type, type) ? found : NULL;
}

static void list_attribute(const struct exr_attribute *attribute, struct fields *fields)
{
    const char *name = attribute->name, *type = attribute->type;
    if (!strcmp(type, "float")) {
        fields_add_real(fields, name, float_from_bits(exr_word(attribute, 0)), true, "");
    } else if (!strcmp(type, "int")) {
        fields_add_real(fields, name, (int32_t)exr_word(attribute, 0), false, "");
    } else if (!strcmp(type, "string")) {
        char *text = pool_object(fields->pool, (size_t)attribute->size + 1, NULL);
        if (text)
            fields_add_string(fields, name, memcpy(text, attribute->value, attribute->size));
    }
}

void exr_list_attributes(const struct stored_header *header, struct fields *fields)
{
    const struct exr_attributes attributes = exr_parse_attributes(header, fields->pool);
    for (size_t i = 0; i < attributes.count; i++)
        if (!exr_is_left_behind(attributes.at[i].name, attributes.at[i].type))
            list_attribute(&attributes.at[i], fields);
}
