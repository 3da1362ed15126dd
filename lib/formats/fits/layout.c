#include "formats/fits/layout.h"

#include "formats/fits/wcs.h"

#include <math.h>

/* False if the map is more than a cut, scale, flip and quarter turn. */
static bool follow_map(struct layout *layout, const struct image *image)
{
    const struct pixel_map theirs = wcs_pixels(layout->source.row_order, layout->source.lengths[1]);
    const struct pixel_map ours = wcs_pixels(image->row_order, image->height);
    struct pixel_map map;
    map_invert(&ours, &map);
    map = map_compose(&description_of(image)->place.map, &map);
    map = map_compose(&theirs, &map);
    const bool turned = layout->is_turned = map.across.x == 0 && map.down.y == 0;
    layout->moves[0] = (struct axis_move){turned ? map.down.x : map.across.x, map.corner.x};
    layout->moves[1] = (struct axis_move){turned ? map.across.y : map.down.y, map.corner.y};
    return (turned || (map.across.y == 0 && map.down.x == 0)) && isnormal(layout->moves[0].scale) &&
           isnormal(layout->moves[1].scale);
}

/*
 * A colour image's channels were planes along the source's first axis that is longer than 1. Makes
 * them that axis of the cube again. False if they are not evenly spaced planes along it.
 */
static bool restore_channels(struct cube *cube, const struct image *image,
                             const struct source_shape *source)
{
    size_t number = 0;
    while (number < cube->count && source->lengths[2 + number] == 1)
        number++;
    const double first = image_channel(image, 0).source;
    if (number == cube->count || cube->axes[number].length || cube_planes(cube) > 1)
        return image->channels == 1;
    if (image->channels == 1 && first == 0)
        return source->planes != 3;
    const double step = image->channels == 1 ? 1 : image_channel(image, 1).source - first;
    struct cube_axis *axis = &cube->axes[number];
    for (size_t i = 0; i < image->channels; i++) {
        const double plane = image_channel(image, i).source;
        if (plane == 0 || step == 0 || plane != first + (double)i * step ||
            axis->first + plane > (double)source->lengths[2 + number])
            return false;
    }
    axis->first += first - 1;
    axis->step = step;
    axis->length = image->channels == 1 ? 0 : image->channels;
    return true;
}

static void follow_axes(struct layout *layout, const struct cube *cube)
{
    for (size_t i = 0; i < cube->count; i++) {
        const struct cube_axis *axis = &cube->axes[i];
        layout->moves[2 + i] = (struct axis_move){axis->step, axis->first + 1 - axis->step};
    }
}

/* An axis that was picked stays, with length 1, if a later one does. So none changes its number. */
static void add_source_axes(struct layout *layout, const struct cube *cube)
{
    for (size_t i = 0; i < cube->count; i++) {
        layout->lengths[2 + i] = cube->axes[i].length ? cube->axes[i].length : 1;
        if (cube->axes[i].length)
            layout->count = 3 + i;
    }
    if (layout->source.count == 1 && layout->lengths[1] == 1)
        layout->count = 1;
}

struct layout layout_of(const struct image *image, bool is_kept)
{
    const struct description *description = description_of(image);
    struct layout layout = {.count = 2, .lengths = {image->width, image->height}};
    for (size_t i = 0; i < GRID_AXES_MAX; i++)
        layout.moves[i].scale = 1;
    layout.has_source =
        stored_shape(&description->place.header, &layout.source) && follow_map(&layout, image);
    struct cube cube = description->cube;
    const size_t source_axes = layout.source.count > 2 ? layout.source.count - 2 : 0;
    layout.follows_cube = layout.has_source && !cube.is_new && cube.count == source_axes &&
                          (!is_kept || restore_channels(&cube, image, &layout.source));
    if (layout.follows_cube)
        follow_axes(&layout, &cube);
    if (layout.follows_cube && is_kept) {
        add_source_axes(&layout, &cube);
        return layout;
    }
    if (image->channels > 1)
        layout.lengths[layout.count++] = image->channels;
    if (is_kept)
        layout.count += cube_shape(&description->cube, layout.lengths + layout.count);
    /* Axes of length 1 outlast the combining of whole files. */
    layout.follows_cube |= layout.source.planes == 1 && layout.count == 2;
    return layout;
}

bool layout_only_shifts(const struct layout *layout)
{
    return !layout->is_turned && layout->moves[0].scale == 1 && layout->moves[1].scale == 1;
}

bool layout_is_whole(const struct layout *layout)
{
    bool is_whole = layout->has_source && layout_only_shifts(layout);
    for (size_t i = 0; i < 2; i++)
        is_whole &= layout->moves[i].shift == 0 && layout->lengths[i] == layout->source.lengths[i];
    return is_whole;
}
