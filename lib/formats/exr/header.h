/* The headers of an OpenEXR file, which has one for each of its parts. */
#ifndef FORMATS_EXR_HEADER_H
#define FORMATS_EXR_HEADER_H

#include "io/source.h"
#include "raster/sample.h"

enum { EXR_MAGIC = 0x01312f76, EXR_VERSION = 2 };

enum { EXR_TILED = 0x200, EXR_LONG_NAMES = 0x400, EXR_DEEP = 0x800, EXR_MULTIPART = 0x1000 };

enum exr_compression {
    EXR_NONE,
    EXR_RLE,
    EXR_ZIPS,
    EXR_ZIP,
    EXR_PIZ,
    EXR_PXR24,
    EXR_B44,
    EXR_B44A,
    EXR_DWAA,
    EXR_DWAB,
    EXR_HTJ2K
};

struct exr_channel {
    const char *name;
    const char *suffix; /* what follows the name's last dot, or all of it */
    enum sample_type type;
    bool is_linear;               /* in perception; a hint to lossy compressions */
    size_t offset, floats_before; /* a pixel's bytes and floats in the channels before this one */
    const struct exr_channel *layer; /* the first channel of its layer stands for that */
    const struct exr_channel *next_in_layer;
    size_t layer_number; /* its layer's place in the order of their names, from 0 */
};

struct exr_part {
    const char *name;             /* may be NULL */
    struct exr_channel *channels; /* sorted by name */
    size_t channel_count, float_count, pixel_size;
    int32_t window[4]; /* left, top, right and bottom, all inside the image */
    uint32_t width, height;
    uint32_t chunk_width, chunk_height; /* at the right and the bottom they are cut */
    unsigned compression;
    bool is_tiled, has_levels, is_deep, is_subsampled;
    uint64_t table, chunk_count; /* where its offsets are, and how many */
    uint64_t end;                /* of its last chunk; 0 until it has been surveyed */
    struct buffer *attributes;   /* as they are in the file, if that keeps them */
    bool lacks_attribute;        /* one was too large to keep */
};

/* Places in it are offsets in the source, where the file begins at `start`. */
struct exr_file {
    struct source *source;
    bool keeps_attributes;
    struct exr_part *parts;
    size_t part_count;
    bool is_multipart;
    uint64_t start, chunks_start;
    uint64_t end, least_size; /* of the chunks of the parts that have been surveyed */
};

/* From the source's position. The caller sets the first two members and zeroes the rest. */
bool exr_read_headers(struct exr_file *file, struct pool *pool);

static inline const struct exr_channel *exr_channels_end(const struct exr_part *part)
{
    return part->channels + part->channel_count;
}

static inline bool exr_is_dwa(unsigned compression)
{
    return compression == EXR_DWAA || compression == EXR_DWAB;
}

/* The number that a channel list has for U32, F16 or F32. */
static inline unsigned exr_type_number(enum sample_type type)
{
    return type == U32 ? 0 : type == F16 ? 1 : 2;
}

static inline bool exr_is_readable(const struct exr_part *part)
{
    return !part->is_deep && !part->is_subsampled &&
           (part->compression <= EXR_PXR24 || exr_is_dwa(part->compression));
}

static inline uint64_t exr_plain_size(const struct exr_part *part)
{
    return size_mul((uint64_t)part->width * part->height, part->pixel_size);
}

/* How many chunks make up the image, leaving out the smaller levels. */
static inline uint64_t exr_image_chunks(const struct exr_part *part)
{
    return divide_up(part->width, part->chunk_width) * divide_up(part->height, part->chunk_height);
}

/* The rows in a chunk of scan lines. Where that is not known, there is at least one chunk. */
static inline uint32_t exr_chunk_rows(unsigned compression)
{
    static const uint16_t rows[] = {1, 1, 1, 16, 32, 16, 32, 32, 32, 256};
    return compression < COUNT_OF(rows) ? rows[compression] : UINT32_MAX;
}

#endif
