#include "formats/exr/header.h"

#include "formats/exr/attributes.h"
#include "image/image.h"

#include <inttypes.h>
#include <stdlib.h>

/* Of one header, without the values that are skipped: previews and manifests can be larger. */
#define HEADER_MAX MIB

/* Of the attributes that are kept for one part. */
#define KEPT_MAX (8 * MIB)

struct parser {
    struct source *source;
    struct pool *pool;
    bool keeps;
    struct exr_part part;
    const char *type;
    uint64_t limit; /* the offset that the header must end by */
    unsigned seen;  /* a bit for each attribute */
};

static bool cut_short(const struct parser *parser)
{
    return FAIL(parser->source->report, "truncated: the input ends inside the header");
}

static bool read_name(struct parser *parser, char name[EXR_NAME_MAX + 1])
{
    for (size_t i = 0; i <= EXR_NAME_MAX; i++) {
        const int c = source_get(parser->source);
        if (c == END_OF_INPUT)
            return cut_short(parser);
        name[i] = (char)c;
        if (!c)
            return true;
    }
    return FAIL(parser->source->report, "a name in the header is over 255 bytes: \"%.40s\"", name);
}

static bool read_number(struct parser *parser, uint32_t *number)
{
    if (source_fill(parser->source, 4) < 4)
        return cut_short(parser);
    *number = (uint32_t)load_uint(parser->source->next, 4, false);
    parser->source->next += 4;
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct exr_channel *)a)->name, ((const struct exr_channel *)b)->name);
}

/* `rest` is the type, a flag, three spare bytes, and the sampling in x and y. */
static bool take_channel(struct parser *parser, struct exr_channel *channel, const char *name,
                         const uint8_t *rest)
{
    static const enum sample_type types[] = {U32, F16, F32};
    const uint64_t type = load_uint(rest, 4, false);
    if (type >= COUNT_OF(types))
        return FAIL(parser->pool->report, "channel \"%s\" has the unknown type %" PRIu64, name,
                    type);
    const char *dot = strrchr(name, '.');
    *channel =
        (struct exr_channel){name, dot ? dot + 1 : name, .type = types[type], .is_linear = rest[4]};
    if (load_uint(rest + 8, 4, false) != 1 || load_uint(rest + 12, 4, false) != 1)
        parser->part.is_subsampled = true;
    return true;
}

static bool order_channels(struct exr_part *part, struct report *report)
{
    qsort(part->channels, part->channel_count, sizeof *part->channels, by_name);
    for (size_t i = 0; i < part->channel_count; i++) {
        struct exr_channel *channel = &part->channels[i];
        if (i && !by_name(channel - 1, channel))
            return FAIL(report, "two channels are named \"%s\"", channel->name);
        channel->offset = part->pixel_size;
        channel->floats_before = part->float_count;
        part->float_count += channel->type == F32;
        part->pixel_size += sample_traits[channel->type].size;
    }
    return part->channel_count || FAIL(report, "the channel list is empty");
}

static bool take_channels(struct parser *parser, const uint8_t *value, size_t size)
{
    enum { AFTER_NAME = 16 };
    struct exr_part *part = &parser->part;
    part->channel_count = part->float_count = part->pixel_size = 0;
    part->is_subsampled = false;
    part->channels = pool_bytes(parser->pool, size / (2 + AFTER_NAME) * sizeof *part->channels);
    if (!part->channels)
        return false;
    for (size_t at = 0; value[at]; at += AFTER_NAME) {
        const char *name = (const char *)value + at;
        at += strlen(name) + 1;
        if (at + AFTER_NAME >= size)
            return FAIL(parser->pool->report, "the channel list runs past its %zu bytes", size);
        if (!take_channel(parser, &part->channels[part->channel_count++], name, value + at))
            return false;
    }
    return order_channels(part, parser->pool->report);
}

static bool take_window(struct parser *parser, const uint8_t *value)
{
    int32_t *window = parser->part.window;
    for (size_t i = 0; i < 4; i++)
        window[i] = (int32_t)load_uint(value + 4 * i, 4, false);
    const int64_t width = (int64_t)window[2] - window[0] + 1;
    const int64_t height = (int64_t)window[3] - window[1] + 1;
    parser->part.width = (uint32_t)width;
    parser->part.height = (uint32_t)height;
    return (width > 0 && width <= IMAGE_SIDE_MAX && height > 0 && height <= IMAGE_SIDE_MAX) ||
           FAIL(parser->pool->report,
                "a data window of %" PRId64 "x%" PRId64 " is outside the limits of 1 to %d", width,
                height, IMAGE_SIDE_MAX);
}

enum attribute { CHANNELS, COMPRESSION, DATA_WINDOW, TILES, NAME, TYPE, CHUNK_COUNT, ATTRIBUTES };

static const struct {
    const char *name, *type;
    uint32_t size; /* 0 for any */
} attributes[ATTRIBUTES] = {
    [CHANNELS] = {"channels", "chlist", 0},
    [COMPRESSION] = {"compression", "compression", 1},
    [DATA_WINDOW] = {"dataWindow", "box2i", 16},
    [TILES] = {"tiles", "tiledesc", 9},
    [NAME] = {"name", "string", 0},
    [TYPE] = {"type", "string", 0},
    [CHUNK_COUNT] = {"chunkCount", "int", 4},
};

/* The value lasts as long as the part, and has a zero byte after it. A later one replaces it. */
static bool take_value(struct parser *parser, enum attribute which, const uint8_t *value,
                       size_t size)
{
    struct exr_part *part = &parser->part;
    switch (which) {
    case CHANNELS:
        return take_channels(parser, value, size);
    case DATA_WINDOW:
        return take_window(parser, value);
    case COMPRESSION:
        part->compression = *value;
        break;
    case TILES:
        part->chunk_width = (uint32_t)load_uint(value, 4, false);
        part->chunk_height = (uint32_t)load_uint(value + 4, 4, false);
        part->has_levels = value[8] & 15;
        break;
    case NAME:
        part->name = (const char *)value;
        break;
    case TYPE:
        parser->type = (const char *)value;
        break;
    default:
        part->chunk_count = load_uint(value, 4, false);
    }
    return true;
}

/* Adds an attribute to those that are kept, and returns the room for its value; or NULL. */
static uint8_t *keep_attribute(struct parser *parser, const char *name, const char *type,
                               uint32_t size)
{
    struct buffer *kept = parser->part.attributes;
    if (!kept || exr_is_left_behind(name, type))
        return NULL;
    if (kept->size + size > KEPT_MAX) {
        parser->part.lacks_attribute = true;
        return NULL;
    }
    return exr_start_attribute(kept, name, type, size) ? buffer_extend(kept, size) : NULL;
}

static bool read_attribute(struct parser *parser, const char *name)
{
    struct source *source = parser->source;
    char type[EXR_NAME_MAX + 1];
    uint32_t size = 0;
    if (!read_name(parser, type) || !read_number(parser, &size))
        return false;
    enum attribute which = CHANNELS;
    while (which < ATTRIBUTES &&
           (strcmp(name, attributes[which].name) != 0 || strcmp(type, attributes[which].type) != 0))
        which++;
    const bool is_used = which < ATTRIBUTES;
    if (size > INT32_MAX || (is_used && attributes[which].size && size != attributes[which].size))
        return FAIL(source->report, "attribute \"%s\" cannot have the size %" PRId32, name,
                    (int32_t)size);
    parser->limit += is_used ? 0 : size;
    if (source_tell(source) + size > parser->limit)
        return FAIL(source->report, "the header is over the limit of 1 MiB at \"%s\"", name);
    uint8_t *kept = keep_attribute(parser, name, type, size);
    if (!is_used && kept)
        return source_claim(source, size, "an attribute") && source_read(source, kept, size);
    if (!is_used)
        return source_skip(source, size) == size || cut_short(parser);
    parser->seen |= 1U << which;
    uint8_t *value = pool_object(parser->pool, (size_t)size + 1, NULL);
    if (!value || !source_claim(source, size, attributes[which].name) ||
        !source_read(source, value, size))
        return false;
    if (kept)
        memcpy(kept, value, size);
    return take_value(parser, which, value, size);
}

static bool require(const struct parser *parser, enum attribute which)
{
    return parser->seen >> which & 1 ||
           FAIL(parser->pool->report, "the header has no \"%s\" of type %s", attributes[which].name,
                attributes[which].type);
}

/* Only in a multi-part file does the type count: tools have copied a wrong one into others. */
static bool settle_kind(struct parser *parser, uint32_t flags)
{
    static const char *const types[] = {"scanlineimage", "tiledimage", "deepscanline", "deeptile"};
    struct exr_part *part = &parser->part;
    if (!(flags & EXR_MULTIPART)) {
        part->is_deep = flags & EXR_DEEP;
        part->is_tiled = flags & EXR_TILED || (part->is_deep && parser->seen >> TILES & 1);
        return true;
    }
    if (!require(parser, TYPE) || !require(parser, CHUNK_COUNT))
        return false;
    size_t kind = 0;
    while (kind < COUNT_OF(types) && strcmp(parser->type, types[kind]) != 0)
        kind++;
    part->is_tiled = kind & 1;
    part->is_deep = kind & 2;
    return kind < COUNT_OF(types) ||
           FAIL(parser->pool->report, "a part has the unknown type \"%.80s\"", parser->type);
}

static bool settle_chunks(struct parser *parser, uint32_t flags)
{
    struct exr_part *part = &parser->part;
    if (!part->is_tiled) {
        part->chunk_width = part->width;
        part->chunk_height = exr_chunk_rows(part->compression);
        part->has_levels = false;
    } else if (!require(parser, TILES)) {
        return false;
    } else if (!part->chunk_width || !part->chunk_height) {
        return FAIL(parser->pool->report, "tiles cannot be %" PRIu32 "x%" PRIu32, part->chunk_width,
                    part->chunk_height);
    }
    const uint64_t needed = exr_image_chunks(part);
    if (!(flags & EXR_MULTIPART))
        part->chunk_count = needed;
    return part->chunk_count >= needed ||
           FAIL(parser->pool->report, "chunkCount is %" PRIu64 ", but the part needs %" PRIu64,
                part->chunk_count, needed);
}

static bool read_part(struct parser *parser, uint32_t flags)
{
    char name[EXR_NAME_MAX + 1];
    *parser = (struct parser){parser->source, parser->pool, parser->keeps,
                              .limit = source_tell(parser->source) + HEADER_MAX};
    if (parser->keeps)
        parser->part.attributes = buffer_new(parser->pool);
    while (read_name(parser, name) && *name && read_attribute(parser, name))
        continue;
    return !parser->pool->report->failed && require(parser, CHANNELS) &&
           require(parser, COMPRESSION) && require(parser, DATA_WINDOW) &&
           settle_kind(parser, flags) && settle_chunks(parser, flags);
}

static bool check_version(uint32_t word, struct report *report)
{
    const uint32_t version = word & 0xff, flags = word - version;
    const uint32_t known = EXR_LONG_NAMES | EXR_DEEP | EXR_MULTIPART;
    if (version != EXR_VERSION)
        return FAIL(report, "OpenEXR version %" PRIu32 " is not supported, only 2", version);
    return !(flags & ~(flags & EXR_MULTIPART ? known : known | EXR_TILED)) ||
           FAIL(report, "the version's flags 0x%" PRIx32 " are not supported", flags);
}

bool exr_read_headers(struct exr_file *file, struct pool *pool)
{
    struct parser parser = {file->source, pool, .keeps = file->keeps_attributes};
    struct buffer *parts = buffer_new(pool);
    uint32_t magic, flags = 0;
    file->start = source_tell(file->source);
    if (!parts || !read_number(&parser, &magic) || !read_number(&parser, &flags) ||
        !check_version(flags, pool->report))
        return false;
    file->is_multipart = flags & EXR_MULTIPART;
    do {
        if (!read_part(&parser, flags) || !buffer_append(parts, &parser.part, sizeof parser.part))
            return false;
    } while (file->is_multipart && source_peek(file->source, 0) != 0);
    source_skip(file->source, file->is_multipart);
    file->parts = (struct exr_part *)parts->data;
    file->part_count = parts->size / sizeof *file->parts;
    file->chunks_start = source_tell(file->source);
    for (struct exr_part *part = file->parts; part < file->parts + file->part_count; part++) {
        part->table = file->chunks_start;
        file->chunks_start = size_add(part->table, size_mul(part->chunk_count, 8));
    }
    return true;
}
