/*
 * A directory in memory, to be changed and written. Its values are little-endian. A failure to
 * allocate goes to the pool's report, and leaves the tag out.
 */
#ifndef FORMATS_TIFF_TAGS_H
#define FORMATS_TIFF_TAGS_H

#include "formats/tiff/numbers.h"
#include "io/pool.h"

struct tiff_field {
    unsigned tag, type;
    uint64_t count;
    const uint8_t *bytes;
    const struct tiff_tags *directory; /* in place of those three, for Exif and GPS */
};

enum { TAGS_MAX = 128 };

struct tiff_tags {
    struct pool *pool;
    size_t count;
    struct tiff_field fields[TAGS_MAX]; /* ascending */
};

struct tiff_tags *tags_new(struct pool *pool);

/* The copy shares their values. */
struct tiff_tags *tags_copy(const struct tiff_tags *tags, struct pool *pool);

/* NULL if there is none. */
const struct tiff_field *tags_find(const struct tiff_tags *tags, unsigned tag);

/* Value `index` of an integer tag. */
uint64_t tags_integer(const struct tiff_tags *tags, unsigned tag, uint64_t index,
                      uint64_t otherwise);

/* Value `index` of a RATIONAL tag. 0 if there is none, or its denominator is. */
double tags_fraction(const struct tiff_tags *tags, unsigned tag, uint64_t index);

/* NULL if there is none. */
const char *tags_text(const struct tiff_tags *tags, unsigned tag);

/* Value `index` of a field of doubles, which has it. */
double field_double(const struct tiff_field *field, uint64_t index);

/* Adds or replaces a field, without copying its values. NULL changes nothing. */
void tags_set(struct tiff_tags *tags, const struct tiff_field *field);

/* Sets a field whose values are zero, and returns them to be filled in. NULL on failure. */
uint8_t *tags_set_room(struct tiff_tags *tags, unsigned tag, unsigned type, uint64_t count);

/* So many values, all the same. */
void tags_set_integers(struct tiff_tags *tags, unsigned tag, unsigned type, uint64_t count,
                       uint64_t value);
void tags_set_doubles(struct tiff_tags *tags, unsigned tag, const double *values, size_t count);

/* Copies the text. NULL changes nothing. */
void tags_set_text(struct tiff_tags *tags, unsigned tag, const char *text);

void tags_remove(struct tiff_tags *tags, unsigned tag);

/*
 * A directory is written as the values that are too long for their entries, then the entries, and
 * then the offset of the next. `word` is the size of an offset. These give the size of the first
 * part, and that of all three with padding to a multiple of four.
 */
uint64_t tags_values_size(const struct tiff_tags *tags, size_t word);
uint64_t tags_size(const struct tiff_tags *tags, size_t word);

/* Appends the first two parts, as they are to lie at offset `at` in a file. */
void tags_append(const struct tiff_tags *tags, struct buffer *to, uint64_t at, size_t word);

/* We start each part of a file at a multiple of four. */
static inline uint64_t tiff_padded(uint64_t size)
{
    return 4 * divide_up(size, 4);
}

/* Appends a little-endian number. */
void tiff_append_number(struct buffer *to, size_t size, uint64_t value);

#endif
