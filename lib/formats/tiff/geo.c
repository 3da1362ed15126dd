#include "formats/tiff/geo.h"

#include "text/number.h"

#include <math.h>
#include <stdio.h>

/* clang-format off */
enum {
    KEY_MODEL = 1024, KEY_RASTER, KEY_CITATION, KEY_GEOGRAPHIC = 2048, KEY_GEOGRAPHIC_CITATION,
    KEY_ANGULAR_UNITS = 2054, KEY_PROJECTED = 3072, KEY_PROJECTED_CITATION, KEY_PROJECTION,
    KEY_METHOD, KEY_LINEAR_UNITS, KEY_VERTICAL = 4096, KEY_VERTICAL_DATUM = 4098
};
/* clang-format on */
enum { MODEL_GEOGRAPHIC = 2, MODEL_GEOCENTRIC, PIXEL_IS_POINT = 2, USER_DEFINED = 32767 };
enum { METRE = 9001, DEGREE = 9102 };

/* Its value is in the entry if `tag` is 0. Else `value` is where its values start in that tag. */
struct key {
    uint64_t id, tag, count, value;
};

/* The directory is four numbers, the last of them the count of keys, and then four for each. */
static uint64_t key_count(const struct tiff_tags *tags)
{
    const struct tiff_field *keys = tags_find(tags, TAG_GEO_KEYS);
    return keys ? at_most(tags_integer(tags, TAG_GEO_KEYS, 3, 0), (size_t)keys->count / 4 - 1) : 0;
}

static struct key key_at(const struct tiff_tags *tags, uint64_t index)
{
    uint64_t numbers[4];
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = tags_integer(tags, TAG_GEO_KEYS, 4 * (index + 1) + i, 0);
    return (struct key){numbers[0], numbers[1], numbers[2], numbers[3]};
}

/* 0 if there is no such key, which is also GeoTIFF's code for "undefined". */
static uint64_t code_of(const struct tiff_tags *tags, uint64_t id)
{
    for (uint64_t i = 0, count = key_count(tags); i < count; i++) {
        const struct key key = key_at(tags, i);
        if (key.id == id && !key.tag)
            return key.value;
    }
    return 0;
}

/* Real files overstate the length of their last text, which libgeotiff forgives. */
bool geo_keys_are_whole(const struct tiff_tags *tags)
{
    for (uint64_t i = 0, count = key_count(tags); i < count; i++) {
        const struct key key = key_at(tags, i);
        const struct tiff_field *values = tags_find(tags, (unsigned)key.tag);
        const uint64_t end = key.value + (key.tag == TAG_GEO_TEXT ? 0 : key.count);
        if (key.tag && key.count && (!values || end > values->count))
            return false;
    }
    return key_count(tags) == tags_integer(tags, TAG_GEO_KEYS, 3, 0);
}

bool geo_is_present(const struct tiff_tags *tags)
{
    return tags_find(tags, TAG_PIXEL_SCALE) || tags_find(tags, TAG_TIEPOINTS) ||
           tags_find(tags, TAG_TRANSFORMATION) || tags_find(tags, TAG_GEO_KEYS) ||
           tags_find(tags, TAG_GEO_DOUBLES) || tags_find(tags, TAG_GEO_TEXT) ||
           tags_find(tags, TAG_RPC);
}

/* Beside a projection, the geographic code names only the system that was projected. */
static bool is_geographic(const struct tiff_tags *tags)
{
    const uint64_t model = code_of(tags, KEY_MODEL);
    if (model)
        return model == MODEL_GEOGRAPHIC || model == MODEL_GEOCENTRIC;
    return !code_of(tags, KEY_PROJECTED) && !code_of(tags, KEY_PROJECTION) &&
           !code_of(tags, KEY_METHOD) && !code_of(tags, KEY_LINEAR_UNITS);
}

uint64_t geo_epsg(const struct tiff_tags *tags)
{
    const uint64_t projected = code_of(tags, KEY_PROJECTED);
    const uint64_t code =
        is_geographic(tags) && !projected ? code_of(tags, KEY_GEOGRAPHIC) : projected;
    return code < USER_DEFINED ? code : 0;
}

bool geo_counts_from_centre(const struct tiff_tags *tags)
{
    return code_of(tags, KEY_RASTER) == PIXEL_IS_POINT;
}

bool geo_has_vertical_system(const struct tiff_tags *tags)
{
    return code_of(tags, KEY_VERTICAL) || code_of(tags, KEY_VERTICAL_DATUM);
}

/* As in GDAL, a scale with a tie point comes before a matrix, and its rows always run south. */
bool geo_transform(const struct tiff_tags *tags, struct pixel_map *to_world)
{
    const struct tiff_field *scale = tags_find(tags, TAG_PIXEL_SCALE);
    const struct tiff_field *tie = tags_find(tags, TAG_TIEPOINTS);
    const struct tiff_field *matrix = tags_find(tags, TAG_TRANSFORMATION);
    if (scale && tie && field_double(scale, 0) != 0 && field_double(scale, 1) != 0) {
        const double across = field_double(scale, 0), down = -fabs(field_double(scale, 1));
        *to_world = map_stretch(across, down);
        to_world->corner.x = field_double(tie, 3) - field_double(tie, 0) * across;
        to_world->corner.y = field_double(tie, 4) - field_double(tie, 1) * down;
    } else if (matrix) {
        *to_world = (struct pixel_map){{field_double(matrix, 0), field_double(matrix, 4)},
                                       {field_double(matrix, 1), field_double(matrix, 5)},
                                       {field_double(matrix, 3), field_double(matrix, 7)}};
    } else {
        return false;
    }
    struct pixel_map inverse;
    return map_invert(to_world, &inverse) && isfinite(to_world->corner.x + to_world->corner.y);
}

/* Names differ between writers, and so count only where they hold the definition itself. */
static void append_key(struct buffer *text, const struct tiff_tags *tags, const struct key *key)
{
    const struct tiff_field *values = tags_find(tags, (unsigned)key->tag);
    const bool is_held = values && key->count && key->value + key->count <= values->count;
    const bool is_definition = is_held && key->tag == TAG_GEO_TEXT &&
                               key->id == KEY_PROJECTED_CITATION &&
                               code_of(tags, KEY_MODEL) == USER_DEFINED;
    const bool is_double = is_held && key->tag == TAG_GEO_DOUBLES;
    if (key->tag && !is_definition && !is_double)
        return;
    char word[2 * NUMBER_TEXT_MAX] = " ";
    char *end = stpcpy(format_uint(word + 1, key->id), "=");
    if (is_double)
        end = format_rounded(end, field_double(values, key->value), 12);
    else if (!key->tag)
        end = format_uint(end, key->value);
    buffer_append(text, word, (size_t)(end - word));
    if (is_definition)
        buffer_append(text, values->bytes + key->value, (size_t)key->count - 1);
}

/* A system without a code is known by its horizontal keys. NULL if there are none. */
static const char *system_of(const struct tiff_tags *tags)
{
    static const char start[] = "GeoKeys";
    struct buffer *text = buffer_new(tags->pool);
    char *code = text ? buffer_extend(text, NUMBER_TEXT_MAX) : NULL;
    if (!code)
        return NULL;
    if (geo_epsg(tags)) {
        format_uint(stpcpy(code, "EPSG:"), geo_epsg(tags));
        return code;
    }
    text->size = (size_t)(stpcpy(code, start) - code);
    /* The projection tells systems apart sooner than the datum does, so it comes first. */
    for (uint64_t from = KEY_PROJECTED; from >= KEY_GEOGRAPHIC; from -= KIB) {
        for (uint64_t i = 0, count = key_count(tags); i < count && text->size < 4 * KIB; i++) {
            const struct key key = key_at(tags, i);
            if (key.id >= from && key.id < from + KIB)
                append_key(text, tags, &key);
        }
    }
    return text->size >= sizeof start && buffer_append(text, "", 1) ? (char *)text->data : NULL;
}

static const char *unit_of(const struct tiff_tags *tags)
{
    if (is_geographic(tags))
        return code_of(tags, KEY_ANGULAR_UNITS) == DEGREE ? "deg" : NULL;
    return code_of(tags, KEY_LINEAR_UNITS) == METRE ? "m" : NULL;
}

void geo_read_place(const struct tiff_tags *tags, struct place *place)
{
    struct pixel_map map;
    place->system = system_of(tags);
    if (!geo_transform(tags, &map)) {
        const bool has_points = tags_find(tags, TAG_TIEPOINTS) || tags_find(tags, TAG_RPC);
        place->kind = has_points ? PLACE_CURVED : PLACE_FRAME;
        return;
    }
    struct grid *grid = pool_bytes(tags->pool, sizeof *grid);
    if (!grid)
        return;
    *grid = (struct grid){.dimension = 2,
                          .origin = {map.corner.x, map.corner.y},
                          .origin_is_centre = geo_counts_from_centre(tags),
                          .steps = {{map.across.x, map.across.y}, {map.down.x, map.down.y}},
                          .units = {unit_of(tags), unit_of(tags)}};
    place->kind = PLACE_LINEAR;
    place->grid = grid;
}

void geo_read_heights(const struct tiff_tags *tags, struct channel *channel)
{
    const struct tiff_field *scale = tags_find(tags, TAG_PIXEL_SCALE);
    const struct tiff_field *tie = tags_find(tags, TAG_TIEPOINTS);
    if (!scale || scale->count < 3 || !tie || !geo_has_vertical_system(tags))
        return;
    const double gain = field_double(scale, 2);
    const double offset = field_double(tie, 5) - field_double(tie, 2) * gain;
    if (isnormal(gain) && isfinite(offset)) {
        channel->gain = gain;
        channel->offset = offset;
    }
}
