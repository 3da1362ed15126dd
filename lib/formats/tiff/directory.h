/*
 * A TIFF file as a chain of directories of tagged values. A function that gives a number gives 0
 * once the report has failed, so a caller may read several and check once.
 */
#ifndef FORMATS_TIFF_DIRECTORY_H
#define FORMATS_TIFF_DIRECTORY_H

#include "formats/tiff/numbers.h"
#include "io/cache.h"

struct tiff_file {
    struct report *report;
    /* The bytes are those of a source, through its cache; or else they are in memory. */
    struct source *source;
    struct cache *cache;
    const uint8_t *memory;
    uint64_t origin;
    uint64_t size; /* up to the end of the input, where other files may follow this one */
    bool big_endian;
    size_t word;          /* the size of an offset: 4, or 8 in BigTIFF */
    uint64_t spare;       /* the bytes that nothing has claimed yet */
    uint64_t pixels_end;  /* of the uncompressed pixels that have been found so far */
    uint64_t first;       /* where the chain starts */
    uint64_t directories; /* how many it has */
    /* The directory in use, how many entries it has, and the next, or 0. */
    uint64_t directory, entries, next;
};

/* An entry of a directory. The count is 0 if there is none. */
struct tiff_values {
    unsigned tag, type;
    uint64_t count, at;
};

/* Takes all the rest of the source, checks the whole chain, and moves to the first image. */
bool tiff_open(struct tiff_file *file, struct pool *pool, struct source *source);

/* Moves to the first directory of a TIFF in memory. False, but no error, if it has none. */
bool tiff_open_memory(struct tiff_file *file, struct report *report, const uint8_t *bytes,
                      size_t size);

/* The same for the TIFF that starts at an offset in this one's input. */
bool tiff_open_within(struct tiff_file *file, const struct tiff_file *outer, uint64_t at);

/* Moves to the directory at this offset. False, but no error, if the file does not hold it. */
bool tiff_enter(struct tiff_file *file, uint64_t at);

/* Moves to the next directory that is no overview or mask. False at the end and on failure. */
bool tiff_next_image(struct tiff_file *file);

/* Moves from an image's directory to that of its mask. False if it has none. */
bool tiff_next_mask(struct tiff_file *file);

/* The offset just after the directory in use. */
uint64_t tiff_directory_end(const struct tiff_file *file);

static inline bool tiff_has_room(const struct tiff_file *file, uint64_t at, uint64_t size)
{
    return size_add(at, size) <= file->size;
}

/* As tiff_has_room, but it fails. */
bool tiff_holds(const struct tiff_file *file, uint64_t at, uint64_t size, const char *what);

/* Fails once more has been claimed than the file has, which only overlapping parts can do. */
bool tiff_claim(struct tiff_file *file, uint64_t size);

/* The file must be known to hold these bytes. */
bool tiff_read(struct tiff_file *file, uint64_t at, void *to, size_t size);

/* Entry `index` of the directory in use. */
struct tiff_values tiff_entry(struct tiff_file *file, uint64_t index);

struct tiff_values tiff_find(struct tiff_file *file, enum tiff_tag tag);

static inline uint64_t tiff_values_size(const struct tiff_values *values)
{
    return size_mul(values->count, tiff_type_size(values->type));
}

/* Whether there are any values, and the file holds them. */
bool tiff_has_values(const struct tiff_file *file, const struct tiff_values *values);

/* Fails unless the file holds them. */
bool tiff_holds_values(const struct tiff_file *file, const struct tiff_values *values);

/* Value `index`, which is below the count, with the bits of whatever type it has. */
uint64_t tiff_value(struct tiff_file *file, const struct tiff_values *values, uint64_t index);

/* As tiff_find, but fails unless they are integers that the file holds. */
struct tiff_values tiff_integers(struct tiff_file *file, enum tiff_tag tag);
uint64_t tiff_integer(struct tiff_file *file, enum tiff_tag tag, uint64_t otherwise);

/* The first `most` bytes of an ASCII value. NULL if there is none, and on failure. */
char *tiff_text(struct tiff_file *file, enum tiff_tag tag, size_t most, struct pool *pool);

#endif
