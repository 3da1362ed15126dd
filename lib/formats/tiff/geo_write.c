/* Applies an image's map to the georeferencing of its source. */
#include "formats/tiff/geo.h"

#include <math.h>

/* A tie point is I, J, K in the image, and then X, Y, Z in the world. */
enum { TIE_I, TIE_J, TIE_K, TIE_X, TIE_Y, TIE_Z, TIE_SIZE };

/* Of the 92 numbers of RPC. Those for the sample, or x, follow those for the line, or y. */
enum { RPC_OFFSETS = 2, RPC_SCALES = 7, RPC_POLYNOMIALS = 12, RPC_TERMS = 20, RPC_SIZE = 92 };

/* NULL on failure. */
static double *doubles_of(const struct tiff_field *field, struct pool *pool)
{
    double *values = pool_bytes(pool, field->count * sizeof *values);
    for (size_t i = 0; values && i < field->count; i++)
        values[i] = field_double(field, i);
    return values;
}

/* The same map, between positions that count from the centre of the first pixel. */
static struct pixel_map between_centres(const struct pixel_map *map)
{
    struct pixel_map result = *map;
    result.corner = map_point(map, (struct point){0.5, 0.5});
    result.corner.x -= 0.5;
    result.corner.y -= 0.5;
    return result;
}

/* GDAL does not follow the sign of a scale, so only north-up images do without a matrix. */
static void write_transform(struct tiff_tags *to, const struct tiff_tags *source,
                            const struct pixel_map *world)
{
    const struct tiff_field *old_scale = tags_find(source, TAG_PIXEL_SCALE);
    const double z_scale = old_scale && old_scale->count > 2 ? field_double(old_scale, 2) : 0;
    const struct point across = world->across, down = world->down, corner = world->corner;
    if (across.x > 0 && across.y == 0 && down.x == 0 && down.y < 0) {
        const double scale[] = {across.x, -down.y, z_scale};
        const double tie[TIE_SIZE] = {[TIE_X] = corner.x, [TIE_Y] = corner.y};
        tags_set_doubles(to, TAG_PIXEL_SCALE, scale, COUNT_OF(scale));
        tags_set_doubles(to, TAG_TIEPOINTS, tie, COUNT_OF(tie));
        return;
    }
    /* Adding zero makes a negative zero positive. */
    const double matrix[4][4] = {{across.x + 0, down.x + 0, 0, corner.x},
                                 {across.y + 0, down.y + 0, 0, corner.y},
                                 {0, 0, 0, 0},
                                 {0, 0, 0, 1}};
    double flat[16];
    memcpy(flat, matrix, sizeof flat);
    tags_set_doubles(to, TAG_TRANSFORMATION, flat, COUNT_OF(flat));
}

static void write_control_points(struct tiff_tags *to, const struct tiff_field *ties,
                                 const struct pixel_map *from_source)
{
    const size_t count = (size_t)(ties->count - ties->count % TIE_SIZE);
    double *values = doubles_of(ties, to->pool);
    if (!values)
        return;
    for (double *tie = values; tie < values + count; tie += TIE_SIZE) {
        const struct point moved = map_point(from_source, (struct point){tie[TIE_I], tie[TIE_J]});
        tie[TIE_I] = moved.x;
        tie[TIE_J] = moved.y;
    }
    tags_set_doubles(to, TAG_TIEPOINTS, values, count);
}

/*
 * Each of line and sample is offset + scale * numerator / denominator. This makes `axis`, 0 for the
 * line and 1 for the sample, equal to shift + factor * the source's `old_axis`.
 */
static void move_rpc_axis(double *to, size_t axis, const struct tiff_field *rpc, size_t old_axis,
                          double factor, double shift)
{
    to[RPC_OFFSETS + axis] = shift + factor * field_double(rpc, RPC_OFFSETS + old_axis);
    to[RPC_SCALES + axis] = fabs(factor) * field_double(rpc, RPC_SCALES + old_axis);
    for (size_t i = 0, both = (size_t)2 * RPC_TERMS; i < both; i++) {
        const double term = field_double(rpc, RPC_POLYNOMIALS + old_axis * both + i);
        to[RPC_POLYNOMIALS + axis * both + i] = factor < 0 && i < RPC_TERMS ? -term : term;
    }
}

static void write_rpc(struct tiff_tags *to, const struct tiff_field *rpc,
                      const struct pixel_map *from_source)
{
    enum { LINE, SAMPLE };
    const struct pixel_map map = between_centres(from_source);
    double *values = doubles_of(rpc, to->pool);
    if (!values)
        return;
    if (map.across.y == 0 && map.down.x == 0) {
        move_rpc_axis(values, SAMPLE, rpc, SAMPLE, map.across.x, map.corner.x);
        move_rpc_axis(values, LINE, rpc, LINE, map.down.y, map.corner.y);
    } else if (map.across.x == 0 && map.down.y == 0) {
        move_rpc_axis(values, SAMPLE, rpc, LINE, map.down.x, map.corner.x);
        move_rpc_axis(values, LINE, rpc, SAMPLE, map.across.y, map.corner.y);
    } else {
        report_note(to->pool->report, "dropped the RPC, which cannot follow a slanted grid");
        return;
    }
    tags_set_doubles(to, TAG_RPC, values, RPC_SIZE);
}

static void write_moved(struct tiff_tags *to, const struct tiff_tags *source,
                        const struct pixel_map *to_source)
{
    const struct pixel_map map =
        geo_counts_from_centre(source) ? between_centres(to_source) : *to_source;
    struct pixel_map to_world, from_source;
    if (geo_transform(source, &to_world)) {
        to_world = map_compose(&to_world, &map);
        write_transform(to, source, &to_world);
    } else if (tags_find(source, TAG_TIEPOINTS) && map_invert(&map, &from_source)) {
        write_control_points(to, tags_find(source, TAG_TIEPOINTS), &from_source);
    }
    if (tags_find(source, TAG_RPC) && map_invert(to_source, &from_source))
        write_rpc(to, tags_find(source, TAG_RPC), &from_source);
}

/* Under a vertical system the Z terms scale the samples, so they must be this image's own. */
static void write_heights(struct tiff_tags *to, const struct image *image)
{
    const struct tiff_field *scales = tags_find(to, TAG_PIXEL_SCALE);
    const struct tiff_field *ties = tags_find(to, TAG_TIEPOINTS);
    if (!scales || scales->count < 3 || !ties)
        return;
    const struct channel channel =
        image->channels == 1 ? image_channel(image, 0) : (struct channel){.gain = 1};
    const size_t count = (size_t)ties->count;
    double *scale = doubles_of(scales, to->pool), *tie = doubles_of(ties, to->pool);
    if (!scale || !tie || (scale[2] == 0 && tie[TIE_K] == 0 && tie[TIE_Z] == 0))
        return;
    scale[2] = channel.gain;
    tie[TIE_K] = 0;
    tie[TIE_Z] = channel.offset;
    tags_set_doubles(to, TAG_PIXEL_SCALE, scale, 3);
    tags_set_doubles(to, TAG_TIEPOINTS, tie, count);
}

void geo_write(struct tiff_tags *to, const struct tiff_tags *source, const struct image *image)
{
    static const enum tiff_tag of_system[] = {TAG_GEO_KEYS, TAG_GEO_DOUBLES, TAG_GEO_TEXT};
    static const enum tiff_tag of_pixels[] = {TAG_PIXEL_SCALE, TAG_TIEPOINTS, TAG_TRANSFORMATION,
                                              TAG_RPC};
    const struct place *place = &description_of(image)->place;
    const struct pixel_map *map = &place->map;
    struct pixel_map to_world;
    if (geo_is_bare_grid(place) && place_to_world(place, &to_world))
        write_transform(to, source, &to_world);
    const bool is_whole = geo_keys_are_whole(source);
    if (!is_whole)
        report_note(to->pool->report, "dropped the coordinate system, whose keys are damaged");
    for (size_t i = 0; is_whole && i < COUNT_OF(of_system); i++)
        tags_set(to, tags_find(source, of_system[i]));
    if (!map_is_identity(map))
        write_moved(to, source, map);
    for (size_t i = 0; map_is_identity(map) && i < COUNT_OF(of_pixels); i++)
        tags_set(to, tags_find(source, of_pixels[i]));
    if (geo_has_vertical_system(source))
        write_heights(to, image);
}
