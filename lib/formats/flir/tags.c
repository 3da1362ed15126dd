#include "formats/flir/tags.h"

#include "formats/tiff/header.h"

#include <stdio.h>

struct stored_header flir_tags(const struct buffer *exif, const struct camera *camera,
                               struct pool *pool)
{
    const struct stored_header of_exif =
        exif ? tiff_header_of_exif(exif->data, exif->size, pool) : (struct stored_header){0};
    struct tiff_tags *tags = tiff_parse_header(&of_exif, pool);
    struct fields record = {.pool = pool};
    camera_describe(camera, &record);
    const struct field *model = fields_find(&record, "camera_model");
    const struct field *time = fields_find(&record, "time");
    if (tags && model && *model->text && !tags_find(tags, TAG_MODEL))
        tags_set_text(tags, TAG_MODEL, model->text);
    if (tags && time && *time->text && !tags_find(tags, TAG_DATE)) {
        const char *iso = time->text;
        char text[sizeof "YYYY:MM:DD HH:MM:SS"];
        snprintf(text, sizeof text, "%.4s:%.2s:%.2s %.8s", iso, iso + 5, iso + 8, iso + 11);
        tags_set_text(tags, TAG_DATE, text);
    }
    return tiff_store_header(tags);
}
