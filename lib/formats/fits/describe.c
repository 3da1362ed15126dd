#include "formats/fits/describe.h"

#include "formats/fits/mosaic.h"
#include "formats/fits/stored.h"
#include "formats/fits/wcs.h"

#include <math.h>
#include <stdio.h>

/* A key's value, in the pool. NULL if it is missing or empty. */
static const char *text_of(const struct buffer *cards, const char *stem, size_t axis,
                           struct pool *pool)
{
    struct card card;
    if (!cards_find(cards, numbered_key(stem, axis).text, &card) || !*card.value)
        return NULL;
    char *text = pool_bytes(pool, sizeof card.value);
    if (text)
        stpcpy(text, card.value);
    return text;
}

static struct cube read_cube(const struct hdu *hdu, const struct buffer *cards, struct pool *pool)
{
    struct cube cube = cube_of(hdu->axes + 2, hdu->axis_count > 2 ? hdu->axis_count - 2 : 0, 0);
    for (size_t i = 0; i < cube_source_axes(&cube); i++) {
        struct cube_axis *axis = &cube.axes[i];
        axis->name = text_of(cards, "CTYPE", 3 + i, pool);
        if (axis->name && key_listed(axis->name, "TIME UTC TAI TT TDB "))
            axis->kind = AXIS_IS_TIME;
    }
    return cube;
}

/* The first two axes of the primary system. */
struct plane_wcs {
    const char *types[2], *units[2]; /* may be NULL */
    double values[2];                /* at the reference pixel */
    struct pixel_map to_offsets;     /* from positions in the picture to differences from those */
};

static struct plane_wcs read_wcs(const struct buffer *cards, uint64_t height, struct pool *pool)
{
    struct plane_wcs wcs;
    double matrix[2][2];
    for (size_t i = 0; i < 2; i++) {
        wcs.types[i] = text_of(cards, "CTYPE", i + 1, pool);
        wcs.units[i] = text_of(cards, "CUNIT", i + 1, pool);
        wcs.values[i] = cards_number(cards, numbered_key("CRVAL", i + 1).text, 0);
    }
    wcs_matrix(cards, 0, matrix);
    const struct pixel_map linear = {
        {matrix[0][0], matrix[1][0]}, {matrix[0][1], matrix[1][1]}, {0, 0}};
    struct pixel_map pixels = wcs_pixels(cards_row_order(cards), height);
    pixels.corner.x -= cards_number(cards, "CRPIX1", 0);
    pixels.corner.y -= cards_number(cards, "CRPIX2", 0);
    wcs.to_offsets = map_compose(&linear, &pixels);
    return wcs;
}

static double degrees_in(const char *unit)
{
    return !unit                          ? 1
           : key_listed(unit, "ARCSEC* ") ? 1 / 3600.0
           : key_listed(unit, "ARCMIN* ") ? 1 / 60.0
           : key_listed(unit, "MAS ")     ? 1 / 3600e3
           : key_listed(unit, "RAD* ")    ? 1 / DEGREE
                                          : 1;
}

/* A grid in which a unit of world coordinate i is the vector `along[i]`, from `reference`. */
static struct grid embed(const struct plane_wcs *wcs, size_t dimension, const double reference[3],
                         double along[2][3])
{
    const struct pixel_map *map = &wcs->to_offsets;
    struct grid grid = {.dimension = dimension};
    for (size_t i = 0; i < dimension; i++) {
        grid.origin[i] = reference[i] + map->corner.x * along[0][i] + map->corner.y * along[1][i];
        grid.steps[0][i] = map->across.x * along[0][i] + map->across.y * along[1][i];
        grid.steps[1][i] = map->down.x * along[0][i] + map->down.y * along[1][i];
    }
    return grid;
}

/*
 * The plane that touches the sky at the reference point, on a sphere where a degree is one unit
 * long. Unlike longitude and latitude, this has no seam and no poles.
 */
static struct grid sky_grid(const struct plane_wcs *wcs, size_t longitude)
{
    const size_t latitude = 1 - longitude;
    const double units[] = {degrees_in(wcs->units[0]), degrees_in(wcs->units[1])};
    const double a = wcs->values[longitude] * units[longitude] * DEGREE;
    const double d = wcs->values[latitude] * units[latitude] * DEGREE;
    const double reference[] = {cos(d) * cos(a) / DEGREE, cos(d) * sin(a) / DEGREE,
                                sin(d) / DEGREE};
    const double east[] = {-sin(a), cos(a), 0};
    const double north[] = {-sin(d) * cos(a), -sin(d) * sin(a), cos(d)};
    double along[2][3];
    for (size_t i = 0; i < 3; i++) {
        along[longitude][i] = east[i] * units[longitude];
        along[latitude][i] = north[i] * units[latitude];
    }
    struct grid grid = embed(wcs, 3, reference, along);
    grid.units[0] = grid.units[1] = grid.units[2] = "deg";
    return grid;
}

static struct grid flat_grid(const struct plane_wcs *wcs)
{
    const double reference[] = {wcs->values[0], wcs->values[1], 0};
    double along[2][3] = {{1, 0, 0}, {0, 1, 0}};
    struct grid grid = embed(wcs, 2, reference, along);
    grid.units[0] = wcs->units[0];
    grid.units[1] = wcs->units[1];
    return grid;
}

/* Whether doubles can tell a position in the grid to a small part of a pixel, in both directions.
 */
static bool is_usable(const struct grid *grid)
{
    const double across = grid_spacing(grid, 0), down = grid_spacing(grid, 1);
    double reach = fmax(across, down), cosine = 0;
    for (size_t i = 0; i < grid->dimension; i++) {
        reach += fabs(grid->origin[i]);
        cosine += grid->steps[0][i] / across * (grid->steps[1][i] / down);
    }
    return reach < 1e100 && fmin(across, down) > fmax(1e-10 * reach, 1e-100) &&
           fabs(cosine) < 0.999;
}

/* A cube's axes count planes, unless the header gives only the size of a voxel. */
static void set_grid(struct description *description, struct grid grid, const struct buffer *cards,
                     struct pool *pool)
{
    const size_t axes = cube_source_axes(&description->cube);
    struct grid *kept = pool_bytes(pool, sizeof *kept);
    if (!kept || !is_usable(&grid) || grid.dimension + axes > GRID_DIMENSION_MAX)
        return;
    for (size_t i = 0; i < axes; i++, grid.dimension++) {
        const double size = cards_number(cards, numbered_key("CDELT", 3 + i).text, 0);
        const bool has_size = description->place.kind == PLACE_SIZE && isnormal(size);
        grid.steps[2 + i][grid.dimension] = has_size ? size : 1;
        grid.units[grid.dimension] = has_size ? text_of(cards, "CUNIT", 3 + i, pool) : NULL;
    }
    *kept = grid;
    description->place.grid = kept;
}

/* Cards that only count pixels, as many programs write by default, are no coordinates. */
static enum place_kind kind_of(const struct plane_wcs *wcs, const struct buffer *cards)
{
    const bool is_named = wcs->types[0] && !key_listed(wcs->types[0], "PIXEL* LINEAR ");
    if (is_named || cards_match(cards, "PLTRAH ") || fabs(wcs->values[0]) > 1 ||
        fabs(wcs->values[1]) > 1)
        return PLACE_CURVED;
    const bool has_size = wcs->units[0] && !key_listed(wcs->units[0], "PIX* ");
    return has_size && cards_match(cards, "CDELT1 CD1_1 ") ? PLACE_SIZE : PLACE_FRAME;
}

static void read_place(struct description *description, const struct buffer *cards, uint64_t height,
                       struct pool *pool)
{
    struct place *place = &description->place;
    const struct plane_wcs wcs = read_wcs(cards, height, pool);
    place->header = description->header;
    place->kind = kind_of(&wcs, cards);
    char *system = pool_bytes(pool, 3 * (uint64_t)CARD_SIZE);
    if (!system || place->kind == PLACE_FRAME)
        return;
    const char *types[] = {wcs.types[0] ? wcs.types[0] : "", wcs.types[1] ? wcs.types[1] : ""};
    const enum sky_axis first = wcs_sky_axis(types[0]), second = wcs_sky_axis(types[1]);
    if (first && second && first != second) {
        const size_t longitude = first == SKY_LONGITUDE ? 0 : 1;
        sprintf(system, SYSTEM_OF_SKY "%.*s, %.*s", (int)strcspn(types[longitude], "-"),
                types[longitude], (int)strcspn(types[1 - longitude], "-"), types[1 - longitude]);
        set_grid(description, sky_grid(&wcs, longitude), cards, pool);
    } else {
        sprintf(system, "%s%s%s", types[0], *types[1] ? ", " : "", types[1]);
        set_grid(description, flat_grid(&wcs), cards, pool);
    }
    place->system = *system && place->kind == PLACE_CURVED ? system : NULL;
}

const struct description *hdu_description(struct hdu *hdu, enum row_order order)
{
    struct pool *pool = &hdu->pool;
    struct description *description = description_edit(&(struct image){0}, pool);
    if (!description)
        return NULL;
    description->header = stored_header_of(hdu, order, pool);
    const struct buffer cards =
        cards_view(description->header.bytes, description->header.size, pool->report);
    description->bayer = mosaic_read(hdu->cards, order, hdu->axes[1], pool);
    description->cube = read_cube(hdu, &cards, pool);
    read_place(description, &cards, hdu->axes[1], pool);
    return pool->report->failed ? NULL : description;
}
