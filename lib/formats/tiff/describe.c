/* The tags of a page, for pfminfo. */
#include "formats/tiff/page.h"
#include "text/number.h"

#include <math.h>

enum { GEOGRAPHIC_KEY = 2048, PROJECTED_KEY = 3072, USER_DEFINED = 32767, LISTED_MAX = 96 };

static void add_name(struct fields *meta, const char *key, const char *name, uint64_t number)
{
    char text[NUMBER_TEXT_MAX];
    format_uint(text, number);
    fields_add_string(meta, key, name ? name : text);
}

static void add_text(struct fields *meta, const char *key, struct tiff_file *file,
                     enum tiff_tag tag)
{
    const char *text = tiff_text(file, tag, meta->pool);
    if (text)
        fields_add_string(meta, key, text);
}

/* JSON has no numbers that are not finite, so a list with one of those becomes a string. */
static void add_doubles(struct fields *meta, const char *key, struct tiff_file *file,
                        enum tiff_tag tag)
{
    const struct tiff_values values = tiff_find(file, tag);
    if (!values.count || values.type != TYPE_DOUBLE || !tiff_holds_values(file, &values))
        return;
    char text[LISTED_MAX * NUMBER_TEXT_MAX], *end = text;
    bool finite = true;
    for (size_t i = 0; i < at_most(values.count, LISTED_MAX); i++) {
        const uint64_t bits = tiff_value(file, &values, i);
        double value;
        memcpy(&value, &bits, sizeof value);
        finite = finite && isfinite(value);
        end = format_double(stpcpy(end, i ? " " : ""), value);
    }
    fields_add(meta, finite ? FIELD_LIST : FIELD_STRING, key, text,
               values.count > LISTED_MAX ? "and more" : "");
}

/* After four numbers come the keys, ascending: id, 0 for a plain value, count, value. */
static void add_epsg(struct fields *meta, struct tiff_file *file)
{
    const struct tiff_values keys = tiff_find(file, TAG_GEO_KEYS);
    if (keys.type != TYPE_SHORT || !tiff_holds_values(file, &keys))
        return;
    uint64_t code = 0;
    for (size_t i = 4; i + 4 <= at_most(keys.count, UINT16_MAX); i += 4) {
        const uint64_t id = tiff_value(file, &keys, i);
        if ((id == GEOGRAPHIC_KEY || id == PROJECTED_KEY) && !tiff_value(file, &keys, i + 1))
            code = tiff_value(file, &keys, i + 3);
    }
    if (code && code < USER_DEFINED)
        fields_add_count(meta, "epsg", code);
}

void tiff_describe(const struct tiff_page *page, struct fields *meta)
{
    struct tiff_file *file = page->file;
    fields_add(meta, FIELD_LITERAL, "bigtiff", file->word == 8 ? "true" : "false", "");
    add_name(meta, "compression", page->compression.name, page->compression.number);
    fields_add_count(meta, "predictor", page->predictor);
    fields_add_count(meta, "bits", page->bits);
    add_name(meta, "photometric", tiff_photometric_name(page->photometric), page->photometric);
    fields_add_string(meta, "layout", page->planes > 1 ? "planar" : "chunky");
    if (page->tiled)
        fields_add_count(meta, "tile_width", page->block_width);
    fields_add_count(meta, page->tiled ? "tile_height" : "rows_per_strip", page->block_rows);
    fields_add_count(meta, "orientation", tiff_integer(file, TAG_ORIENTATION, 1));
    add_text(meta, "description", file, TAG_DESCRIPTION);
    const char *nodata = tiff_nodata(file, meta->pool);
    if (nodata)
        fields_add_string(meta, "nodata", nodata);
    add_doubles(meta, "pixel_scale", file, TAG_PIXEL_SCALE);
    add_doubles(meta, "tiepoints", file, TAG_TIEPOINTS);
    add_doubles(meta, "transformation", file, TAG_TRANSFORMATION);
    add_doubles(meta, "rpc", file, TAG_RPC);
    add_epsg(meta, file);
    add_text(meta, "projection", file, TAG_GEO_TEXT);
}
