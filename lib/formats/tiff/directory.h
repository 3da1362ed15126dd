/*
 * A TIFF file as a chain of directories of tagged values. A function that gives a number gives 0
 * once the report has failed, so a caller may read several and check once.
 */
#ifndef FORMATS_TIFF_DIRECTORY_H
#define FORMATS_TIFF_DIRECTORY_H

#include "io/cache.h"

/* clang-format off */
enum tiff_tag {
    TAG_SUBFILE = 254, TAG_WIDTH = 256, TAG_HEIGHT, TAG_BITS, TAG_COMPRESSION,
    TAG_PHOTOMETRIC = 262, TAG_FILL_ORDER = 266, TAG_DESCRIPTION = 270,
    TAG_STRIP_OFFSETS = 273, TAG_ORIENTATION, TAG_SAMPLES = 277, TAG_STRIP_ROWS, TAG_STRIP_SIZES,
    TAG_PLANAR = 284, TAG_PREDICTOR = 317,
    TAG_TILE_WIDTH = 322, TAG_TILE_ROWS, TAG_TILE_OFFSETS, TAG_TILE_SIZES,
    TAG_EXTRA_SAMPLES = 338, TAG_SAMPLE_FORMAT, TAG_SUBSAMPLING = 530,
    TAG_PIXEL_SCALE = 33550, TAG_TIEPOINTS = 33922, TAG_TRANSFORMATION = 34264,
    TAG_GEO_KEYS = 34735, TAG_GEO_DOUBLES, TAG_GEO_TEXT,
    TAG_GDAL_METADATA = 42112, TAG_GDAL_NODATA, TAG_RPC = 50844
};
enum tiff_type { TYPE_BYTE = 1, TYPE_ASCII, TYPE_SHORT, TYPE_LONG, TYPE_DOUBLE = 12, TYPE_LONG8 = 16 };
/* clang-format on */

enum { TIFF_CLASSIC = 42, TIFF_BIG = 43 };

struct tiff_file {
    struct report *report;
    struct source *source;
    struct cache *cache;
    uint64_t origin, size;
    bool big_endian;
    size_t word;          /* the size of an offset: 4, or 8 in BigTIFF */
    uint64_t spare;       /* the bytes that nothing has claimed yet */
    uint64_t directories; /* how many the chain has */
    /* The directory in use, the end of its entries, and the next. */
    uint64_t directory, directory_end, next;
};

/* An entry of a directory. The count is 0 if there is none. */
struct tiff_values {
    unsigned tag, type;
    uint64_t count, at;
};

/* Takes all the rest of the source, checks the whole chain, and moves to the first image. */
bool tiff_open(struct tiff_file *file, struct pool *pool, struct source *source);

/* Moves to the next directory that is no overview or mask. False at the end and on failure. */
bool tiff_next_image(struct tiff_file *file);

bool tiff_holds(const struct tiff_file *file, uint64_t at, uint64_t size, const char *what);

/* Fails once more has been claimed than the file has, which only overlapping parts can do. */
bool tiff_claim(struct tiff_file *file, uint64_t size);

/* The file must be known to hold these bytes. */
bool tiff_read(struct tiff_file *file, uint64_t at, void *to, size_t size);

size_t tiff_type_size(unsigned type);
struct tiff_values tiff_find(struct tiff_file *file, enum tiff_tag tag);
bool tiff_holds_values(const struct tiff_file *file, const struct tiff_values *values);

/* Value `index`, which is below the count, with the bits of whatever type it has. */
uint64_t tiff_value(struct tiff_file *file, const struct tiff_values *values, uint64_t index);

/* As tiff_find, but fails unless they are integers that the file holds. */
struct tiff_values tiff_integers(struct tiff_file *file, enum tiff_tag tag);
uint64_t tiff_integer(struct tiff_file *file, enum tiff_tag tag, uint64_t otherwise);

/* The first MiB of an ASCII value. NULL if there is none, and on failure. */
char *tiff_text(struct tiff_file *file, enum tiff_tag tag, struct pool *pool);

#endif
