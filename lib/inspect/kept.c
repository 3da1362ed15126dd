#include "inspect/kept.h"

#include "text/number.h"

#include <math.h>

/* Nothing is added unless all are finite. */
static void add_numbers(struct fields *fields, const char *key, const double *numbers, size_t count,
                        char separator)
{
    char *text = pool_bytes(fields->pool, count * NUMBER_TEXT_MAX), *end = text;
    for (size_t i = 0; text && i < count; i++) {
        if (!isfinite(numbers[i]))
            return;
        if (i)
            *end++ = separator;
        end = format_double(end, numbers[i] + 0.0); /* never -0 */
    }
    if (text)
        fields_add(fields, FIELD_LIST, key, text, "");
}

static void add_item(struct fields *fields, const char *key, const char *text)
{
    fields_add(fields, FIELD_ITEM, key, text ? text : "", "");
}

static void list_scaling(const struct image *image, struct fields *fields)
{
    double *gains = pool_bytes(fields->pool, 2 * sizeof *gains * image->channels);
    if (!gains)
        return;
    double *offsets = gains + image->channels;
    for (size_t i = 0; i < image->channels; i++) {
        gains[i] = image_channel(image, i).gain;
        offsets[i] = image_channel(image, i).offset;
    }
    add_numbers(fields, "value_scale", gains, image->channels, ' ');
    add_numbers(fields, "value_offset", offsets, image->channels, ' ');
}

static void list_channels(const struct image *image, struct fields *fields)
{
    bool has_names = false, has_types = false, has_units = false, has_scaling = false;
    for (size_t i = 0; i < image->channels; i++) {
        const struct channel channel = image_channel(image, i);
        has_names |= channel.name != NULL;
        has_types |= channel.type != image->type;
        has_units |= channel.unit != NULL;
        has_scaling |= channel.gain != 1 || channel.offset != 0;
    }
    for (size_t i = 0; has_names && i < image->channels; i++)
        add_item(fields, "channel_names", image_channel(image, i).name);
    for (size_t i = 0; has_types && i < image->channels; i++)
        add_item(fields, "channel_types", sample_traits[image_channel(image, i).type].name);
    for (size_t i = 0; has_units && i < image->channels; i++)
        add_item(fields, "channel_units", image_channel(image, i).unit);
    if (has_scaling)
        list_scaling(image, fields);
}

static void list_coordinates(const struct pixel_map *map, double width, double height,
                             struct fields *fields)
{
    const struct point corners[] = {{0, 0}, {width, 0}, {0, height}, {width, height}};
    double bounds[] = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        const struct point corner = map_point(map, corners[i]);
        bounds[0] = fmin(bounds[0], corner.x);
        bounds[1] = fmin(bounds[1], corner.y);
        bounds[2] = fmax(bounds[2], corner.x);
        bounds[3] = fmax(bounds[3], corner.y);
    }
    const double transform[] = {map->corner.x, map->across.x, map->down.x,
                                map->corner.y, map->across.y, map->down.y};
    add_numbers(fields, "transform", transform, COUNT_OF(transform), ' ');
    add_numbers(fields, "bounds", bounds, COUNT_OF(bounds), ',');
}

static void list_place(const struct image *image, uint64_t height, struct fields *fields)
{
    static const char *const kinds[] = {[PLACE_FRAME] = "frame",
                                        [PLACE_SIZE] = "size",
                                        [PLACE_LINEAR] = "linear",
                                        [PLACE_CURVED] = "curved"};
    const struct description *description = description_of(image);
    const struct place *place = &description->place;
    if (place->kind == PLACE_NONE || (place->kind == PLACE_FRAME && map_is_identity(&place->map)))
        return;
    fields_add_string(fields, "place", kinds[place->kind]);
    if (place->system)
        fields_add_string(fields, "system", place->system);
    if (place->grid && place->kind != PLACE_FRAME) {
        const struct grid grid = place_grid(place, &description->cube);
        const double size[] = {grid_spacing(&grid, 0), grid_spacing(&grid, 1)};
        add_numbers(fields, "pixel_size", size, COUNT_OF(size), ' ');
        if (grid.units[0] && grid.units[1] && !strcmp(grid.units[0], grid.units[1]))
            fields_add_string(fields, "pixel_unit", grid.units[0]);
    }
    struct pixel_map to_world;
    if (!place_on_map(place, &to_world))
        list_coordinates(&to_world, image->width, (double)height, fields);
}

static void list_cube(const struct cube *cube, struct fields *fields)
{
    uint64_t lengths[CUBE_AXES_MAX];
    const size_t count = cube_shape(cube, lengths);
    char text[CUBE_AXES_MAX * NUMBER_TEXT_MAX], *end = text;
    for (size_t i = 0; i < count; i++)
        end = format_uint(stpcpy(end, i ? " " : ""), lengths[i]);
    if (count)
        fields_add(fields, FIELD_LIST, "cube", text, "");
    bool has_names = false;
    for (size_t i = 0; i < cube->count; i++)
        has_names |= cube->axes[i].length && cube->axes[i].name;
    for (size_t i = 0; has_names && i < cube->count; i++)
        if (cube->axes[i].length)
            add_item(fields, "cube_axes", cube->axes[i].name);
}

void kept_list(const struct image *image, uint64_t height, struct fields *fields)
{
    const struct description *description = description_of(image);
    if (image->unit)
        fields_add_string(fields, "unit", image->unit);
    if (image->holes != HOLES_ARE_NAN)
        fields_add_real(fields, "nodata", image->nodata, false, "");
    if (description->channels)
        list_channels(image, fields);
    list_place(image, height, fields);
    list_cube(&description->cube, fields);
    if (*description->bayer.cell)
        fields_add_string(fields, "bayer", description->bayer.cell);
}
