/*
 * The stored header: a part's attributes, laid out as in a file but with no zero byte after the
 * last, and less those that tell how its pixels were stored.
 */
#ifndef FORMATS_EXR_ATTRIBUTES_H
#define FORMATS_EXR_ATTRIBUTES_H

#include "image/place.h"
#include "text/fields.h"

enum { EXR_NAME_MAX = 255, EXR_SHORT_NAME_MAX = 31 };

struct exr_attribute {
    const char *name, *type;
    const uint8_t *value;
    uint32_t size;
};

/* In the order of their names, each of which occurs once. */
struct exr_attributes {
    struct exr_attribute *at;
    size_t count;
    bool had_flaw; /* something malformed was left out */
};

/* Whether it is of the file rather than the image: its storage, statistics and checksums. */
bool exr_is_left_behind(const char *name, const char *type);

/* Appends all of an attribute but its value. */
bool exr_start_attribute(struct buffer *to, const char *name, const char *type, uint32_t size);

bool exr_put_attribute(struct buffer *to, const struct exr_attribute *attribute);

/* For a value that is made of 32-bit numbers. */
void exr_put_words(struct buffer *to, const char *name, const char *type, const uint32_t *words,
                   uint32_t count);

/* A stored header has a chunkCount only if its file had other parts. */
void exr_mark_as_part(struct buffer *header, uint32_t chunk_count);

/* Gives those that every reader will take, pointing into the header. None if it is not EXR's. */
struct exr_attributes exr_parse_attributes(const struct stored_header *header, struct pool *pool);

/* NULL unless there is one of this name and type. */
const struct exr_attribute *exr_find_attribute(const struct exr_attributes *attributes,
                                               const char *name, const char *type);

/* The number at `index` in a value that is made of 32-bit ones. */
static inline uint32_t exr_word(const struct exr_attribute *attribute, size_t index)
{
    return (uint32_t)load_uint(attribute->value + 4 * index, 4, false);
}

/* For pfminfo: the attributes that are a string or one number. */
void exr_list_attributes(const struct stored_header *header, struct fields *fields);

#endif
