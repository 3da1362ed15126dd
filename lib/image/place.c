/* Every tool links this file. It calls nothing in libm, whose loading slows a small job by 15%. */
#include "image/place.h"

#include "text/text.h"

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

/* The corner is taken away first, since it may be far larger than what is left. */
struct point map_point_back(const struct pixel_map *map, struct point point)
{
    struct pixel_map inverse = *map;
    map_invert(map, &inverse);
    inverse.corner = (struct point){0, 0};
    return map_point(&inverse, (struct point){point.x - map->corner.x, point.y - map->corner.y});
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

static double greater(double a, double b)
{
    return b > a ? b : a;
}

/* Of a vector, whose squares may be beyond the range of a double. */
static double length_of(const double *vector, size_t count)
{
    double most = 0, squares = 0;
    for (size_t i = 0; i < count; i++)
        most = greater(most, fabs(vector[i]));
    if (isinf(most))
        return most;
    const double unit = most > 1e100 ? 0x1p600 : most < 1e-100 ? 0x1p-600 : 1;
    for (size_t i = 0; i < count; i++)
        squares += vector[i] / unit * (vector[i] / unit);
    return sqrt(squares) * unit;
}

double grid_spacing(const struct grid *grid, size_t axis)
{
    return length_of(grid->steps[axis], grid->dimension);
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

const char *place_on_map(const struct place *place, struct pixel_map *to_world)
{
    struct pixel_map inverse;
    if (place->kind == PLACE_CURVED)
        return "its coordinates are on the sky or tied to control points, and are no plain grid";
    if (place->kind != PLACE_LINEAR || !place_to_world(place, to_world))
        return "it has no map coordinates";
    return map_invert(to_world, &inverse) ? NULL : "it does not span the first two coordinates";
}

bool places_share_system(const struct place *a, const struct place *b)
{
    return !a->system || !b->system || !strcmp(a->system, b->system);
}

/* Where a point of an image lies in the world, leaving its cube aside. */
static void world_point(const struct place *place, struct point point,
                        double world[GRID_DIMENSION_MAX])
{
    const struct grid *grid = place->grid;
    const double inset = grid->origin_is_centre ? 0.5 : 0;
    const struct point at = map_point(&place->map, point);
    for (size_t i = 0; i < grid->dimension; i++)
        world[i] = grid->origin[i] +
                   ((at.x - inset) * grid->steps[0][i] + (at.y - inset) * grid->steps[1][i]);
}

static bool is_on_sky(const struct place *place)
{
    return place->system && starts_with(place->system, SYSTEM_OF_SKY) &&
           place->grid->dimension >= 3;
}

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The angle between the directions in which two images see a point, in the first one's pixels. */
static double sky_distance(const struct place *a, const struct place *b, struct point point)
{
    double from[GRID_DIMENSION_MAX] = {0}, to[GRID_DIMENSION_MAX] = {0}, apart[3];
    world_point(a, point, from);
    world_point(b, point, to);
    for (size_t i = 0; i < 3; i++)
        apart[i] = to[i] * sqrt(dot(from, from) / dot(to, to)) - from[i];
    const struct grid own = place_grid(a, &(struct cube){0});
    const double across = dot(own.steps[0], own.steps[0]), down = dot(own.steps[1], own.steps[1]);
    const double pixels[] = {dot(apart, own.steps[0]) / across, dot(apart, own.steps[1]) / down};
    return greater(sqrt(dot(apart, apart) / greater(across, down)), length_of(pixels, 2));
}

/* The distance in the world between the same point of two images. */
static double world_distance(const struct place *a, const struct place *b, struct point point)
{
    double from[GRID_DIMENSION_MAX] = {0}, to[GRID_DIMENSION_MAX] = {0};
    world_point(a, point, from);
    world_point(b, point, to);
    for (size_t i = 0; i < GRID_DIMENSION_MAX; i++)
        to[i] -= from[i];
    return length_of(to, at_most(a->grid->dimension, b->grid->dimension));
}

/* The same in the first image's pixels, which need not be square. */
static double pixel_distance(const struct place *a, const struct place *b, struct point point)
{
    if (is_on_sky(a) && is_on_sky(b))
        return sky_distance(a, b, point);
    struct pixel_map a_to_world, b_to_world, world_to_a;
    const bool is_flat = a->kind != PLACE_LINEAR || a->grid->dimension == 2;
    if (is_flat && place_to_world(a, &a_to_world) && place_to_world(b, &b_to_world) &&
        map_invert(&a_to_world, &world_to_a)) {
        const struct point from = map_point(&a_to_world, point), to = map_point(&b_to_world, point);
        const struct point apart = turn(&world_to_a, (struct point){to.x - from.x, to.y - from.y});
        return length_of((const double[]){apart.x, apart.y}, 2);
    }
    const struct grid own = place_grid(a, &(struct cube){0});
    const double distance = world_distance(a, b, point);
    return greater(distance / grid_spacing(&own, 0), distance / grid_spacing(&own, 1));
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
        farthest = greater(farthest, pixel_distance(a, b, corners[i]));
    return farthest;
}
