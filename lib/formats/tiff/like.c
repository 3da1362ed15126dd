#include "formats/tiff/like.h"

#include "formats/tiff/tiff.h"
#include "raster/kernels.h"
#include "reading/reader.h"

static const struct tiff_copy wanted[LIKE_TAGS_MAX] = {
    {TAG_PIXEL_SCALE, TYPE_DOUBLE, 0, NULL},
    {TAG_TIEPOINTS, TYPE_DOUBLE, 0, NULL},
    {TAG_TRANSFORMATION, TYPE_DOUBLE, 0, NULL},
    {TAG_GEO_KEYS, TYPE_SHORT, 0, NULL},
    {TAG_GEO_DOUBLES, TYPE_DOUBLE, 0, NULL},
    {TAG_GEO_TEXT, TYPE_ASCII, 0, NULL},
    {TAG_GDAL_NODATA, TYPE_ASCII, 4, (const uint8_t *)"nan"},
    {TAG_RPC, TYPE_DOUBLE, 0, NULL},
};

/* Whether the file has the tag, in its proper type. */
static bool copy_tag(struct tiff_copy *copy, struct tiff_file *file, struct pool *pool)
{
    const struct tiff_values values = tiff_find(file, copy->tag);
    if (!values.count || values.type != copy->type || !tiff_holds_values(file, &values))
        return false;
    const size_t size = tiff_type_size(values.type);
    uint8_t *bytes = pool_bytes(pool, values.count * size);
    if (!bytes || !tiff_read(file, values.at, bytes, (size_t)values.count * size))
        return false;
    if (file->big_endian && size > 1)
        kernels()->swap(bytes, size, (size_t)values.count);
    copy->count = values.count;
    copy->bytes = bytes;
    return true;
}

static bool read_like(struct reader *reader)
{
    struct pool *pool = &reader->image_pool;
    struct tiff_like *like = reader->entry.state = pool_object(pool, sizeof *like, NULL);
    struct tiff_file file;
    if (!like || !tiff_open(&file, pool, reader->source))
        return false;
    like->width = tiff_integer(&file, TAG_WIDTH, 0);
    like->height = tiff_integer(&file, TAG_HEIGHT, 0);
    for (size_t i = 0; i < LIKE_TAGS_MAX; i++) {
        struct tiff_copy copy = wanted[i];
        if (copy.bytes || copy_tag(&copy, &file, pool))
            like->tags[like->count++] = copy;
    }
    if (like->count == 1 && !reader->report.failed)
        report_note(&reader->report, "this file has no georeferencing for -like to copy");
    reader->entry.image.format = "tiff";
    reader->entry.end = file.origin + file.size;
    return !reader->report.failed;
}

const struct format tiff_like_format = {.label = &tiff_label, .read = read_like};
