/* The axes of an HDU that is to be written, and how they lie among those of the image's source. */
#ifndef FORMATS_FITS_LAYOUT_H
#define FORMATS_FITS_LAYOUT_H

#include "formats/fits/stored.h"
#include "image/description.h"

/* Along one axis of the source, its FITS pixel coordinate is scale * ours + shift. */
struct axis_move {
    double scale, shift;
};

struct layout {
    size_t count; /* NAXIS */
    uint64_t lengths[GRID_AXES_MAX + 1];

    /* The rest hold only if the source was a FITS file, and the image has its place in it. */
    bool has_source;
    struct source_shape source;
    struct axis_move moves[GRID_AXES_MAX];
    bool is_turned;    /* our axis 2 is the source's 1, and our 1 is its 2 */
    bool follows_cube; /* our axes after the second are the source's; else those are gone */
};

/* The image has its rows in the order to be written. One that is not kept is a plane by itself. */
struct layout layout_of(const struct image *image, bool is_kept);

/* These take an axis of the source, from 1. */

static inline struct axis_move layout_move(const struct layout *layout, size_t axis)
{
    return axis && axis <= GRID_AXES_MAX ? layout->moves[axis - 1] : (struct axis_move){1, 0};
}

/* Which of ours it is. */
static inline size_t layout_axis(const struct layout *layout, size_t axis)
{
    return layout->is_turned && (axis == 1 || axis == 2) ? 3 - axis : axis;
}

/* Whether the first two axes are at most shifted. */
bool layout_only_shifts(const struct layout *layout);

/* Whether each plane has all of the source's pixels, stored as they were there. */
bool layout_is_whole(const struct layout *layout);

#endif
