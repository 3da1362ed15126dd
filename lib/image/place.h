/*
 * Where an image lies: on the map, on the sky, or in the frame of a render.
 *
 * The "source" is the image as it was in the file that it first came from. Its coordinates are kept
 * as that file gave them. A stage that moves pixels changes only the map that leads back to the
 * source's pixels, and a writer applies that map to the coordinates of its own format.
 */
#ifndef IMAGE_PLACE_H
#define IMAGE_PLACE_H

#include "image/cube.h"

/*
 * A position among pixels, whatever the order of the rows in a file: x runs to the right and y
 * down, from the top left corner of the image. The centre of the first pixel is at 0.5, 0.5.
 */
struct point {
    double x, y;
};

/* Takes the point x, y to: corner + x * across + y * down. */
struct pixel_map {
    struct point across, down, corner;
};

static inline struct pixel_map map_shift(double x, double y)
{
    return (struct pixel_map){{1, 0}, {0, 1}, {x, y}};
}

static inline struct pixel_map map_stretch(double x, double y)
{
    return (struct pixel_map){{x, 0}, {0, y}, {0, 0}};
}

struct point map_point(const struct pixel_map *map, struct point point);

/* The point that the map, which has an inverse, takes to this one. */
struct point map_point_back(const struct pixel_map *map, struct point point);

/* The map that applies `inner` first, and then `outer`. */
struct pixel_map map_compose(const struct pixel_map *outer, const struct pixel_map *inner);

/* False if the map has no inverse. */
bool map_invert(const struct pixel_map *map, struct pixel_map *inverse);

bool map_is_identity(const struct pixel_map *map);

/* Whether it only cuts, mirrors and turns, so that each pixel falls on one whole pixel. */
bool map_keeps_pixels(const struct pixel_map *map);

enum { GRID_AXES_MAX = 2 + CUBE_AXES_MAX, GRID_DIMENSION_MAX = 8 };

/* The source's pixels as evenly spaced points in a world that has `dimension` coordinates. */
struct grid {
    size_t dimension;
    double origin[GRID_DIMENSION_MAX]; /* of the top left corner of the first plane */
    bool origin_is_centre;             /* the origin is the centre of that pixel instead */
    /* One pixel along x, along y, and along each axis of the cube. All zero if it has no step. */
    double steps[GRID_AXES_MAX][GRID_DIMENSION_MAX];
    const char *units[GRID_DIMENSION_MAX]; /* of each coordinate; may be NULL */
};

/* The grid whose coordinates only count pixels and planes, from 0 at the first one's centre. */
struct grid grid_of_pixels(size_t cube_axes);

/* The distance in the world between neighbours along an axis of the grid. */
double grid_spacing(const struct grid *grid, size_t axis);

/* Bytes from a file, which only the format of that name understands. The name is NULL if none. */
struct stored_header {
    const char *format;
    const uint8_t *bytes;
    size_t size;
};

static inline bool header_is_of(const struct stored_header *header, const char *format)
{
    return header->format && !strcmp(header->format, format);
}

enum place_kind {
    PLACE_NONE,
    PLACE_FRAME,  /* only positions among pixels, such as OpenEXR's windows or a sensor's area */
    PLACE_SIZE,   /* only the size of a pixel, which the grid gives */
    PLACE_LINEAR, /* the grid gives true coordinates, as a GeoTIFF's transform does */
    PLACE_CURVED  /* the sky, or control points; a grid, if any, is a first approximation */
};

/* How a system's name starts if a grid's first three coordinates give only a direction. */
#define SYSTEM_OF_SKY "sky: "

struct place {
    enum place_kind kind;
    struct stored_header header; /* the coordinates in the source's own terms; may be absent */
    const struct grid *grid;     /* may be NULL */
    const char *system;          /* such as "EPSG:32633", to tell grids apart; may be NULL */
    struct pixel_map map;        /* from this image's pixels to the source's */
};

static inline bool place_has_coordinates(const struct place *place)
{
    return place->kind >= PLACE_LINEAR;
}

/*
 * The grid of this image rather than the source's: with the map applied, and with the cube's first
 * plane and steps. The place must have a grid.
 */
struct grid place_grid(const struct place *place, const struct cube *cube);

/* From this image's pixels to the first two coordinates of the world. False without a grid. */
bool place_to_world(const struct place *place, struct pixel_map *to_world);

/*
 * The same, where those are true coordinates on a map, and lead back to the pixels. Returns NULL if
 * so, and else why not, as in "it has no map coordinates".
 */
const char *place_on_map(const struct place *place, struct pixel_map *to_world);

bool places_share_system(const struct place *a, const struct place *b);

/*
 * By how many pixels, at most, two images of this size disagree about where a pixel lies. 0 if
 * they have no places that can be compared, and infinite if their systems differ.
 */
double place_distance(const struct place *a, const struct place *b, double width, double height);

#endif
