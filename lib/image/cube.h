/*
 * The array that an image is one plane of. Stages and writers get the planes one at a time, as
 * images, and each of those carries the shape of the whole and its own number in it.
 */
#ifndef IMAGE_CUBE_H
#define IMAGE_CUBE_H

#include "io/bytes.h"

enum { CUBE_AXES_MAX = 6 };

enum axis_kind { AXIS_IS_UNKNOWN, AXIS_IS_SPACE, AXIS_IS_TIME, AXIS_IS_LIST };

struct cube_axis {
    uint64_t length;    /* 0 where one plane was picked, so that the array no longer has the axis */
    double first, step; /* plane i along it is plane first + i * step of the source, from 0 */
    enum axis_kind kind;
    const char *name; /* such as "Z"; may be NULL */
    /* For an axis that has no step in the grid, such as time: from one source plane to the next. */
    double spacing;   /* 0 if it is unknown */
    const char *unit; /* of the spacing; may be NULL */
};

/* It is all zero for an image that stands alone, and for one whose planes were combined. */
struct cube {
    size_t count;
    struct cube_axis axes[CUBE_AXES_MAX]; /* those after x and y, fastest first */
    bool is_new;    /* they are not the source's axes, so its coordinates do not hold for them */
    uint64_t plane; /* which one this image is, from 0 */
};

/* A source's whole array. More axes than CUBE_AXES_MAX become one new axis. */
struct cube cube_of(const uint64_t *lengths, size_t count, uint64_t plane);

/* One new axis. */
struct cube cube_of_list(uint64_t length, uint64_t plane);

uint64_t cube_planes(const struct cube *cube);

/* Writes the lengths of the axes that the array still has, and returns how many they are. */
size_t cube_shape(const struct cube *cube, uint64_t lengths[CUBE_AXES_MAX]);

/* How many of the axes are the source's, each in its own position. */
static inline size_t cube_source_axes(const struct cube *cube)
{
    return cube->is_new ? 0 : cube->count;
}

/* Where a plane lies along one axis, from 0. */
uint64_t cube_index(const struct cube *cube, uint64_t plane, size_t axis);

/* This image by itself. It remembers where it lay along each of the source's axes. */
struct cube cube_pick(const struct cube *cube);

#endif
