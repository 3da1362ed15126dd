#include "formats/nrrd/retrace.h"

#include <float.h>
#include <math.h>

/* No image is moved or scaled by more pixels than this. */
#define STEPS_MAX 1e12

/* The source's steps, made orthogonal one after another, as by Gram and Schmidt. */
struct basis {
    size_t dimension, count;
    double units[GRID_AXES_MAX][GRID_DIMENSION_MAX]; /* all zero for an axis that has no step */
    double parts[GRID_AXES_MAX][GRID_AXES_MAX]; /* of each step, along each unit up to its own */
};

static double dot(const double *a, const double *b, size_t dimension)
{
    double sum = 0;
    for (size_t i = 0; i < dimension; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Takes from `rest` its parts along the first `count` units. Returns the length that is left. */
static double take_parts(const struct basis *basis, size_t count, double *rest, double *parts)
{
    for (size_t axis = 0; axis < count; axis++) {
        parts[axis] = dot(basis->units[axis], rest, basis->dimension);
        for (size_t i = 0; i < basis->dimension; i++)
            rest[i] -= parts[axis] * basis->units[axis][i];
    }
    return sqrt(dot(rest, rest, basis->dimension));
}

static bool make_basis(struct basis *basis, const struct grid *source, size_t count)
{
    *basis = (struct basis){.dimension = source->dimension, .count = count};
    for (size_t axis = 0; axis < count; axis++) {
        const double spacing = grid_spacing(source, axis);
        if (spacing == 0 && axis >= 2)
            continue;
        double *unit = memcpy(basis->units[axis], source->steps[axis], sizeof *source->steps);
        const double length = take_parts(basis, axis, unit, basis->parts[axis]);
        if (!isnormal(length) || length < 1e-9 * spacing)
            return false;
        basis->parts[axis][axis] = length;
        for (size_t i = 0; i < basis->dimension; i++)
            unit[i] /= length;
    }
    return true;
}

/*
 * How many of each of the source's steps add up to a vector, which is known to within `error`. A
 * count that is within that error of a round number is taken to be that number, so that a cut or a
 * reduction comes back exactly.
 */
static bool count_steps(const struct basis *basis, const double *vector, double error,
                        double counts[GRID_AXES_MAX])
{
    double rest[GRID_DIMENSION_MAX];
    memcpy(rest, vector, sizeof rest);
    memset(counts, 0, GRID_AXES_MAX * sizeof *counts);
    error += 1e-12 * sqrt(dot(vector, vector, basis->dimension));
    if (!(take_parts(basis, basis->count, rest, counts) <= 1000 * error))
        return false;
    for (size_t axis = basis->count; axis--;) {
        const double length = basis->parts[axis][axis];
        if (length == 0)
            continue;
        for (size_t later = axis + 1; later < basis->count; later++)
            counts[axis] -= counts[later] * basis->parts[later][axis];
        counts[axis] /= length;
        if (!(fabs(counts[axis]) < STEPS_MAX))
            return false;
        const double round = floor(counts[axis] * 1024 + 0.5) / 1024;
        const double off = fabs(counts[axis] - round);
        if (off <= error / length && off <= 1e-4)
            counts[axis] = round;
    }
    return true;
}

/* Whether the counts are zero but for those from `first` to `last`. */
static bool lies_along(const double counts[GRID_AXES_MAX], size_t first, size_t last)
{
    for (size_t axis = 0; axis < GRID_AXES_MAX; axis++)
        if (counts[axis] != 0 && (axis < first || axis > last))
            return false;
    return true;
}

/*
 * Pairs each axis of the cube with the next axis of the source that runs the same way. An axis that
 * has no step is paired with the next that has none either.
 */
static bool retrace_cube(const struct basis *basis, const struct grid *now,
                         const double origin[GRID_AXES_MAX], struct cube *cube)
{
    struct cube traced = {.count = basis->count - 2};
    for (size_t axis = 0; axis < traced.count; axis++)
        traced.axes[axis] = (struct cube_axis){.first = origin[2 + axis], .step = 1};
    size_t own = 2;
    for (size_t axis = 0; axis < cube->count; axis++, own++) {
        double counts[GRID_AXES_MAX];
        const bool has_step = grid_spacing(now, 2 + axis) != 0;
        if (!count_steps(basis, now->steps[2 + axis], 0, counts))
            return false;
        while (own < basis->count &&
               !(has_step ? lies_along(counts, own, own) : basis->parts[own][own] == 0))
            own++;
        if (own == basis->count) {
            cube->is_new = !has_step;
            return !has_step;
        }
        traced.axes[own - 2] = cube->axes[axis];
        traced.axes[own - 2].first = origin[own];
        traced.axes[own - 2].step = has_step ? counts[own] : 1;
    }
    if (!cube->is_new)
        *cube = traced;
    return true;
}

bool nrrd_retrace(const struct grid *now, const struct grid *source, size_t source_axes,
                  struct pixel_map *map, struct cube *cube)
{
    struct basis basis;
    double shift[GRID_DIMENSION_MAX] = {0}, error = 0;
    for (size_t i = 0; i < now->dimension; i++) {
        shift[i] = now->origin[i] - source->origin[i];
        error += 8 * DBL_EPSILON * fabs(now->origin[i]);
    }
    double across[GRID_AXES_MAX], down[GRID_AXES_MAX], origin[GRID_AXES_MAX];
    if (!make_basis(&basis, source, 2 + source_axes) ||
        !count_steps(&basis, now->steps[0], 0, across) || !lies_along(across, 0, 1) ||
        !count_steps(&basis, now->steps[1], 0, down) || !lies_along(down, 0, 1) ||
        !count_steps(&basis, shift, error, origin))
        return false;
    const double inset = source->origin_is_centre ? 0.5 : 0;
    const struct pixel_map found = {{across[0], across[1]},
                                    {down[0], down[1]},
                                    {origin[0] + inset - (across[0] + down[0]) / 2,
                                     origin[1] + inset - (across[1] + down[1]) / 2}};
    struct pixel_map inverse;
    if (!map_invert(&found, &inverse) || !retrace_cube(&basis, now, origin, cube))
        return false;
    *map = found;
    return true;
}
