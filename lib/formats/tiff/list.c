#include "formats/tiff/list.h"

#include "formats/tiff/geo.h"
#include "formats/tiff/header.h"
#include "formats/tiff/values.h"
#include "text/number.h"

#include <math.h>

enum { LISTED_MAX = 96 };

static void add_name(struct fields *meta, const char *key, const char *name, uint64_t number)
{
    char text[NUMBER_TEXT_MAX];
    format_uint(text, number);
    fields_add_string(meta, key, name ? name : text);
}

static void add_text(struct fields *meta, const char *key, const char *text)
{
    if (text)
        fields_add_string(meta, key, text);
}

/* JSON has no numbers that are not finite, so a list with one of those becomes a string. */
static void add_doubles(struct fields *meta, const char *key, struct tiff_file *file,
                        enum tiff_tag tag)
{
    const struct tiff_values values = tiff_find(file, tag);
    if (values.type != TYPE_DOUBLE || !tiff_has_values(file, &values))
        return;
    char text[LISTED_MAX * NUMBER_TEXT_MAX], *end = text;
    bool finite = true;
    for (size_t i = 0; i < at_most(values.count, LISTED_MAX); i++) {
        const double value = double_from_bits(tiff_value(file, &values, i));
        finite = finite && isfinite(value);
        end = format_double(stpcpy(end, i ? " " : ""), value);
    }
    fields_add(meta, finite ? FIELD_LIST : FIELD_STRING, key, text,
               values.count > LISTED_MAX ? "and more" : "");
}

/* Degrees, minutes and seconds as fractions, after a tag that has the hemisphere's letter. */
static void add_angle(struct fields *meta, const char *key, const struct tiff_tags *gps,
                      unsigned tag)
{
    const struct tiff_field *parts = tags_find(gps, tag);
    const char *side = tags_text(gps, tag - 1);
    if (!side || !parts || parts->type != TYPE_RATIONAL || parts->count != 3)
        return;
    double degrees = 0;
    for (size_t i = 3; i-- > 0;)
        degrees = degrees / 60 + tags_fraction(gps, tag, i);
    fields_add_real(meta, key, *side == 'S' || *side == 'W' ? -degrees : degrees, false, "");
}

/* What stays true however the pixels are moved. The tags may be NULL. */
static void add_header(struct fields *meta, const struct tiff_tags *tags)
{
    enum { GPS_LATITUDE = 2, GPS_LONGITUDE = 4 };
    if (!tags)
        return;
    if (geo_epsg(tags))
        fields_add_count(meta, "epsg", geo_epsg(tags));
    add_text(meta, "projection", tags_text(tags, TAG_GEO_TEXT));
    add_text(meta, "make", tags_text(tags, TAG_MAKE));
    add_text(meta, "model", tags_text(tags, TAG_MODEL));
    add_text(meta, "date", tags_text(tags, TAG_DATE));
    const struct tiff_field *gps = tags_find(tags, TAG_GPS);
    if (gps) {
        add_angle(meta, "latitude", gps->directory, GPS_LATITUDE);
        add_angle(meta, "longitude", gps->directory, GPS_LONGITUDE);
    }
}

void tiff_list(const struct tiff_page *page, struct fields *meta)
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
    add_text(meta, "description", tiff_text(file, TAG_DESCRIPTION, MIB, meta->pool));
    add_text(meta, "nodata", tiff_nodata(file, meta->pool));
    add_doubles(meta, "pixel_scale", file, TAG_PIXEL_SCALE);
    add_doubles(meta, "tiepoints", file, TAG_TIEPOINTS);
    add_doubles(meta, "transformation", file, TAG_TRANSFORMATION);
    add_doubles(meta, "rpc", file, TAG_RPC);
    add_header(meta, tiff_load_header(file, meta->pool));
}

void tiff_list_stored(const struct stored_header *header, struct fields *meta)
{
    add_header(meta, tiff_parse_header(header, meta->pool));
}
