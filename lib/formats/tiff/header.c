#include "formats/tiff/header.h"

#include "raster/kernels.h"

#define VALUES_MAX (8 * MIB)

/* A tag that is kept, with the count of values that it must have at least and may have at most. */
struct rule {
    enum tiff_tag tag;
    enum tiff_type type; /* TYPE_LONG stands for any integer */
    uint32_t least, most;
};

static const struct rule rules[] = {
    {TAG_WIDTH, TYPE_LONG, 1, 1},
    {TAG_HEIGHT, TYPE_LONG, 1, 1},
    {TAG_BITS, TYPE_LONG, 1, UINT16_MAX},
    {TAG_PHOTOMETRIC, TYPE_LONG, 1, 1},
    {TAG_DOCUMENT, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_DESCRIPTION, TYPE_ASCII, 1, MIB},
    {TAG_MAKE, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_MODEL, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_SAMPLES, TYPE_LONG, 1, 1},
    {TAG_X_RESOLUTION, TYPE_RATIONAL, 1, 1},
    {TAG_Y_RESOLUTION, TYPE_RATIONAL, 1, 1},
    {TAG_RESOLUTION_UNIT, TYPE_LONG, 1, 1},
    {TAG_SOFTWARE, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_DATE, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_ARTIST, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_COLOUR_MAP, TYPE_SHORT, 3 * 2, 3 * 65536},
    {TAG_EXTRA_SAMPLES, TYPE_LONG, 1, UINT16_MAX},
    {TAG_COPYRIGHT, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_PIXEL_SCALE, TYPE_DOUBLE, 2, 3},
    {TAG_TIEPOINTS, TYPE_DOUBLE, 6, VALUES_MAX},
    {TAG_TRANSFORMATION, TYPE_DOUBLE, 16, 16},
    {TAG_GEO_KEYS, TYPE_SHORT, 4, UINT16_MAX},
    {TAG_GEO_DOUBLES, TYPE_DOUBLE, 1, VALUES_MAX},
    {TAG_GEO_TEXT, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_GDAL_METADATA, TYPE_ASCII, 1, VALUES_MAX},
    {TAG_GDAL_NODATA, TYPE_ASCII, 1, KIB},
    {TAG_RPC, TYPE_DOUBLE, 92, 92},
};

static bool is_integer_type(unsigned type)
{
    return type == TYPE_BYTE || type == TYPE_SHORT || type == TYPE_LONG || type == TYPE_LONG8;
}

static bool is_kept(const struct tiff_values *values)
{
    for (const struct rule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
        if (rule->tag == values->tag)
            return values->count >= rule->least && values->count <= rule->most &&
                   (rule->type == TYPE_LONG ? is_integer_type(values->type)
                                            : values->type == rule->type);
    return false;
}

/* All but what points into the file, and what describes the samples of a JPEG. */
static bool is_kept_of_exif(const struct tiff_values *values)
{
    enum { EXPOSURE_TIME = 33434, COMPONENTS = 37121, COMPRESSED_BITS, LAST_OF_EXIF = 42240 };
    const unsigned tag = values->tag;
    return tag >= EXPOSURE_TIME && tag <= LAST_OF_EXIF && tag != TAG_EXIF && tag != TAG_GPS &&
           tag != TAG_MAKER_NOTE && tag != TAG_INTEROPERABILITY && tag != COMPONENTS &&
           tag != COMPRESSED_BITS && values->type <= TYPE_DOUBLE && values->count <= UINT16_MAX;
}

static bool is_kept_of_gps(const struct tiff_values *values)
{
    enum { LAST_OF_GPS = 31 };
    return values->tag <= LAST_OF_GPS && values->type <= TYPE_DOUBLE && values->count <= KIB;
}

/* Text gets its final zero byte, if it lacks that. */
static void load_field(struct tiff_tags *tags, struct tiff_file *file,
                       const struct tiff_values *values)
{
    const size_t size = (size_t)tiff_values_size(values);
    const bool is_open_text = values->type == TYPE_ASCII && tiff_value(file, values, size - 1);
    uint8_t *bytes = tags_set_room(tags, values->tag, values->type, values->count + is_open_text);
    if (!bytes || !tiff_read(file, values->at, bytes, size))
        return;
    const bool is_pair = values->type == TYPE_RATIONAL || values->type == TYPE_SIGNED_RATIONAL;
    const size_t word = is_pair ? 4 : tiff_type_size(values->type);
    if (file->big_endian && word > 1)
        kernels()->swap(bytes, word, size / word);
}

static struct tiff_tags *load_directory(struct tiff_file *file, struct pool *pool,
                                        bool (*wants)(const struct tiff_values *))
{
    struct tiff_tags *tags = tags_new(pool);
    for (uint64_t i = 0; tags && i < file->entries && tags->count < TAGS_MAX; i++) {
        const struct tiff_values values = tiff_entry(file, i);
        const uint64_t size = tiff_values_size(&values);
        if (!size || !wants(&values) || tags_find(tags, values.tag))
            continue;
        if (size <= VALUES_MAX && tiff_has_values(file, &values))
            load_field(tags, file, &values);
        else
            report_note(file->report, "left out tag %u, which %s", values.tag,
                        tiff_has_values(file, &values) ? "has over 8 MiB" : "is cut short");
    }
    return tags;
}

static struct tiff_tags *load_subdirectory(struct tiff_tags *tags, struct tiff_file file,
                                           enum tiff_tag tag,
                                           bool (*wants)(const struct tiff_values *))
{
    const struct tiff_values link = tiff_find(&file, tag);
    if (!tiff_has_values(&file, &link) || !tiff_enter(&file, tiff_value(&file, &link, 0)))
        return NULL;
    struct tiff_tags *inner = load_directory(&file, tags->pool, wants);
    if (inner && inner->count)
        tags_set(tags, &(struct tiff_field){.tag = tag, .directory = inner});
    return inner;
}

/* Exif's own width and height become the header's, where it has no others. */
static void lift_size(struct tiff_tags *tags, struct tiff_tags *exif, enum tiff_tag tag,
                      enum tiff_tag exif_tag)
{
    const uint64_t size = tags_integer(tags, tag, 0, tags_integer(exif, exif_tag, 0, 0));
    tags_remove(exif, exif_tag);
    if (size)
        tags_set_integers(tags, tag, TYPE_LONG, 1, size);
}

struct tiff_tags *tiff_load_header(struct tiff_file *file, struct pool *pool)
{
    struct tiff_tags *tags = load_directory(file, pool, is_kept);
    if (!tags)
        return NULL;
    load_subdirectory(tags, *file, TAG_GPS, is_kept_of_gps);
    struct tiff_tags *exif = load_subdirectory(tags, *file, TAG_EXIF, is_kept_of_exif);
    if (exif) {
        lift_size(tags, exif, TAG_WIDTH, TAG_EXIF_WIDTH);
        lift_size(tags, exif, TAG_HEIGHT, TAG_EXIF_HEIGHT);
    }
    return pool->report->failed ? NULL : tags;
}

struct tiff_tags *tiff_parse_header(const struct stored_header *header, struct pool *pool)
{
    struct tiff_file file;
    if (!header_is_of(header, "tiff"))
        return tags_new(pool);
    if (tiff_open_memory(&file, pool->report, header->bytes, header->size))
        return tiff_load_header(&file, pool);
    report_note(pool->report, "left out the kept TIFF header, which is damaged");
    return tags_new(pool);
}

struct stored_header tiff_store_header(const struct tiff_tags *tags)
{
    enum { WORD = 4, START = 2 * WORD };
    struct buffer *bytes = tags ? buffer_new(tags->pool) : NULL;
    if (!bytes)
        return (struct stored_header){0};
    buffer_append(bytes, "II*", WORD);
    tiff_append_number(bytes, WORD, START + tags_values_size(tags, WORD));
    tags_append(tags, bytes, START, WORD);
    tiff_append_number(bytes, WORD, 0);
    if (bytes->report->failed)
        return (struct stored_header){0};
    return (struct stored_header){"tiff", bytes->data, bytes->size};
}

struct stored_header tiff_header_of_exif(const uint8_t *bytes, size_t size, struct pool *pool)
{
    static const enum tiff_tag of_the_jpeg[] = {TAG_BITS,         TAG_PHOTOMETRIC,
                                                TAG_SAMPLES,      TAG_X_RESOLUTION,
                                                TAG_Y_RESOLUTION, TAG_RESOLUTION_UNIT};
    struct tiff_file file;
    struct tiff_tags *tags =
        tiff_open_memory(&file, pool->report, bytes, size) ? tiff_load_header(&file, pool) : NULL;
    for (size_t i = 0; tags && i < COUNT_OF(of_the_jpeg); i++)
        tags_remove(tags, of_the_jpeg[i]);
    return tiff_store_header(tags);
}
