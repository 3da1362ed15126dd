#include "image/cube.h"

struct cube cube_of(const uint64_t *lengths, size_t count, uint64_t plane)
{
    struct cube cube = {.count = count, .plane = plane};
    uint64_t planes = 1;
    for (size_t i = 0; i < count; i++) {
        planes = size_mul(planes, lengths[i]);
        if (i < CUBE_AXES_MAX)
            cube.axes[i] = (struct cube_axis){.length = lengths[i], .step = 1};
    }
    return count <= CUBE_AXES_MAX ? cube : cube_of_list(planes, plane);
}

struct cube cube_of_list(uint64_t length, uint64_t plane)
{
    return (struct cube){
        .count = 1, .axes = {{.length = length, .step = 1}}, .is_new = true, .plane = plane};
}

size_t cube_shape(const struct cube *cube, uint64_t lengths[CUBE_AXES_MAX])
{
    size_t count = 0;
    for (size_t i = 0; i < cube->count; i++)
        if (cube->axes[i].length)
            lengths[count++] = cube->axes[i].length;
    return count;
}

uint64_t cube_planes(const struct cube *cube)
{
    uint64_t planes = 1;
    for (size_t i = 0; i < cube->count; i++)
        if (cube->axes[i].length)
            planes = size_mul(planes, cube->axes[i].length);
    return planes;
}

uint64_t cube_index(const struct cube *cube, uint64_t plane, size_t axis)
{
    for (size_t i = 0; i < axis; i++)
        if (cube->axes[i].length)
            plane /= cube->axes[i].length;
    return cube->axes[axis].length ? plane % cube->axes[axis].length : 0;
}

struct cube cube_pick(const struct cube *cube)
{
    struct cube picked = {.count = cube_source_axes(cube)};
    for (size_t i = 0; i < picked.count; i++) {
        struct cube_axis axis = cube->axes[i];
        axis.first += (double)cube_index(cube, cube->plane, i) * axis.step;
        axis.length = 0;
        axis.step = 1;
        picked.axes[i] = axis;
    }
    return picked;
}
