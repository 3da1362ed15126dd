#include "image/place.h"

#include <math.h>

static struct point turn(const struct pixel_map *map, struct point step)
{
    return (struct point){step.x * map->across.x + step.y * map->down.x,
                          step.x * map->across.y + step.y * map->down.y};
}

struct point map_point(const struct pixel_map *map, struct point point)
{
    const struct point step = turn(map, point);
    return (struct point){map->corner.x + step.x, map->corner.y + step.y};
}

struct pixel_map map_compose(const struct pixel_map *outer, const struct pixel_map *inner)
{
    return (struct pixel_map){turn(outer, inner->across), turn(outer, inner->down),
                              map_point(outer, inner->corner)};
}

bool map_invert(const struct pixel_map *map, struct pixel_map *inverse)
{
    const double area = map->across.x * map->down.y - map->across.y * map->down.x;
    if (!isnormal(area))
        return false;
    struct pixel_map result = {.across = {map->down.y / area, -map->across.y / area},
                               .down = {-map->down.x / area, map->across.x / area}};
    result.corner = turn(&result, (struct point){-map->corner.x, -map->corner.y});
    *inverse = result;
    return true;
}

static bool is_at(struct point point, double x, double y)
{
    return point.x == x && point.y == y;
}

bool map_is_identity(const struct pixel_map *map)
{
    return is_at(map->across, 1, 0) && is_at(map->down, 0, 1) && is_at(map->corner, 0, 0);
}

bool map_keeps_pixels(const struct pixel_map *map)
{
    const struct point across = {fabs(map->across.x), fabs(map->across.y)};
    const struct point down = {fabs(map->down.x), fabs(map->down.y)};
    const bool upright = is_at(across, 1, 0) && is_at(down, 0, 1);
    const bool sideways = is_at(across, 0, 1) && is_at(down, 1, 0);
    return (upright || sideways) && is_at(map->corner, floor(map->corner.x), floor(map->corner.y));
}

struct grid grid_of_pixels(size_t cube_axes)
{
    struct grid grid = {.dimension = 2 + cube_axes, .origin_is_centre = true};
    for (size_t i = 0; i < grid.dimension; i++)
        grid.steps[i][i] = 1;
    return grid;
}

double grid_spacing(const struct grid *grid, size_t axis)
{
    double length = 0;
    for (size_t i = 0; i < grid->dimension; i++)
        length = hypot(length, grid->steps[axis][i]);
    return length;
}

/* Where the origin of the moved grid lies, in the source's pixels from the origin of its own. */
static struct point moved_origin(const struct place *place)
{
    const double inset = place->grid->origin_is_centre ? 0.5 : 0;
    const struct point at = map_point(&place->map, (struct point){inset, inset});
    return (struct point){at.x - inset, at.y - inset};
}

struct grid place_grid(const struct place *place, const struct cube *cube)
{
    const struct grid *source = place->grid;
    const struct pixel_map *map = &place->map;
    const struct point origin = moved_origin(place);
    struct grid grid = *source;
    memset(grid.steps, 0, sizeof grid.steps);
    for (size_t i = 0; i < grid.dimension; i++) {
        const double x_step = source->steps[0][i], y_step = source->steps[1][i];
        grid.steps[0][i] = map->across.x * x_step + map->across.y * y_step;
        grid.steps[1][i] = map->down.x * x_step + map->down.y * y_step;
        grid.origin[i] += origin.x * x_step + origin.y * y_step;
        for (size_t axis = 0; axis < cube_source_axes(cube); axis++) {
            const double step = source->steps[2 + axis][i];
            grid.steps[2 + axis][i] = cube->axes[axis].step * step;
            grid.origin[i] += cube->axes[axis].first * step;
        }
    }
    return grid;
}

bool place_to_world(const struct place *place, struct pixel_map *to_world)
{
    const struct grid *grid = place->grid;
    if (!grid || grid->dimension < 2)
        return false;
    const struct pixel_map from_origin = {{grid->steps[0][0], grid->steps[0][1]},
                                          {grid->steps[1][0], grid->steps[1][1]},
                                          {grid->origin[0], grid->origin[1]}};
    struct pixel_map map = place->map;
    if (grid->origin_is_centre)
        map.corner = (struct point){map.corner.x - 0.5, map.corner.y - 0.5};
    *to_world = map_compose(&from_origin, &map);
    return true;
}

bool places_share_system(const struct place *a, const struct place *b)
{
    return !a->system || !b->system || !strcmp(a->system, b->system);
}

/* The distance in the world between the same point of two images, leaving their cubes aside. */
static double world_distance(const struct place *a, const struct place *b, struct point point)
{
    const struct place *places[] = {a, b};
    double difference[GRID_DIMENSION_MAX] = {0}, distance = 0;
    for (size_t side = 0; side < COUNT_OF(places); side++) {
        const struct grid *grid = places[side]->grid;
        const double inset = grid->origin_is_centre ? 0.5 : 0;
        const struct point at = map_point(&places[side]->map, point);
        for (size_t i = 0; i < grid->dimension; i++) {
            const double step =
                (at.x - inset) * grid->steps[0][i] + (at.y - inset) * grid->steps[1][i];
            difference[i] = grid->origin[i] + step - difference[i];
        }
    }
    for (size_t i = 0; i < at_most(a->grid->dimension, b->grid->dimension); i++)
        distance = hypot(distance, difference[i]);
    return distance;
}

/* The same in the first image's pixels, which need not be square. */
static double pixel_distance(const struct place *a, const struct place *b, struct point point)
{
    struct pixel_map a_to_world, b_to_world, world_to_a;
    const bool is_flat = a->kind != PLACE_LINEAR || a->grid->dimension == 2;
    if (is_flat && place_to_world(a, &a_to_world) && place_to_world(b, &b_to_world) &&
        map_invert(&a_to_world, &world_to_a)) {
        const struct point from = map_point(&a_to_world, point), to = map_point(&b_to_world, point);
        const struct point apart = turn(&world_to_a, (struct point){to.x - from.x, to.y - from.y});
        return hypot(apart.x, apart.y);
    }
    const struct grid own = place_grid(a, &(struct cube){0});
    return world_distance(a, b, point) / fmin(grid_spacing(&own, 0), grid_spacing(&own, 1));
}

double place_distance(const struct place *a, const struct place *b, double width, double height)
{
    if (a->kind != b->kind || a->kind == PLACE_SIZE || !a->grid || !b->grid)
        return 0;
    if (!places_share_system(a, b))
        return INFINITY;
    const struct point corners[] = {{0, 0}, {width, 0}, {0, height}, {width, height}};
    double farthest = 0;
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        farthest = fmax(farthest, pixel_distance(a, b, corners[i]));
    return farthest;
}
