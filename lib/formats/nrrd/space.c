/* Reads where the samples lie: the cube's axes, NRRD's space, and the way back to the source. */
#include "formats/nrrd/array.h"
#include "formats/nrrd/names.h"
#include "formats/nrrd/retrace.h"
#include "formats/nrrd/words.h"
#include "text/number.h"

#include <math.h>
#include <strings.h>

static const char *unless_empty(const char *word)
{
    return *word ? word : NULL;
}

/* NaN if the field does not give one for this axis. */
static double axis_number(const struct nrrd_array *array, enum nrrd_field field, size_t axis)
{
    char **words = array->per_axis[field];
    double number;
    return words && axis < array->dimension && parse_double(words[axis], &number) ? number : NAN;
}

static void read_cube(const struct nrrd_array *array, struct cube *cube)
{
    const size_t first = array->x_axis + 2;
    if (first >= array->dimension)
        return;
    *cube = cube_of(array->sizes + first, array->dimension - first, 0);
    char **kinds = array->per_axis[NRRD_KINDS];
    char **labels = array->per_axis[NRRD_LABELS];
    char **units = array->per_axis[NRRD_UNITS];
    for (size_t i = 0; i < cube_source_axes(cube); i++) {
        struct cube_axis *axis = &cube->axes[i];
        const double spacing = axis_number(array, NRRD_SPACINGS, first + i);
        axis->kind = kinds ? nrrd_parse_kind(kinds[first + i]) : AXIS_IS_UNKNOWN;
        axis->name = labels ? unless_empty(labels[first + i]) : NULL;
        axis->unit = units ? unless_empty(units[first + i]) : NULL;
        axis->spacing = isnan(spacing) ? 0 : spacing;
    }
}

static bool is_node_centred(const struct nrrd_array *array, size_t axis)
{
    char **centerings = array->per_axis[NRRD_CENTERINGS];
    return centerings && !strcasecmp(centerings[axis], "node");
}

/* Adds a dimension for an axis, as files without a space describe it. False if they do not. */
static bool add_spaced_axis(const struct nrrd_array *array, size_t number, struct grid *grid)
{
    const size_t axis = array->x_axis + number;
    if (axis >= array->dimension)
        return false;
    const bool is_node = is_node_centred(array, axis);
    const double min = axis_number(array, NRRD_AXIS_MINS, axis);
    double spacing = axis_number(array, NRRD_SPACINGS, axis);
    if (isnan(spacing) && array->sizes[axis] > is_node)
        spacing = (axis_number(array, NRRD_AXIS_MAXS, axis) - min) /
                  (double)(array->sizes[axis] - is_node);
    if (!isnormal(spacing))
        return false;
    char **units = array->per_axis[NRRD_UNITS];
    const size_t dimension = grid->dimension++;
    grid->steps[number][dimension] = spacing;
    grid->origin[dimension] = isnan(min) ? 0 : is_node ? min : min + spacing / 2;
    grid->units[dimension] = units ? unless_empty(units[axis]) : NULL;
    return true;
}

static bool read_spacings(const struct nrrd_array *array, struct cube *cube, struct grid *grid)
{
    if (!add_spaced_axis(array, 0, grid) || !add_spaced_axis(array, 1, grid))
        return false;
    for (size_t i = 0; i < cube_source_axes(cube); i++) {
        struct cube_axis *axis = &cube->axes[i];
        if (axis->kind <= AXIS_IS_SPACE && add_spaced_axis(array, 2 + i, grid)) {
            axis->spacing = 0;
            axis->unit = NULL;
        }
    }
    return true;
}

/* The steps of `count` axes, each a vector or "none". Those of x and y must be vectors. */
static bool read_steps(char **words, size_t count, struct grid *grid)
{
    if (!words || count < 2 || count > GRID_AXES_MAX)
        return false;
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(words[i], "none") != 0 &&
            !nrrd_vector(words[i], grid->steps[i], grid->dimension))
            return false;
    return isnormal(grid_spacing(grid, 0)) && isnormal(grid_spacing(grid, 1));
}

static bool read_directions(const struct nrrd_array *array, const struct cube *cube,
                            struct place *place, struct grid *grid)
{
    const char *const *fields = array->header.fields;
    uint64_t dimension;
    place->system = nrrd_space_name(fields[NRRD_SPACE], &grid->dimension);
    if (!place->system) {
        if (!fields[NRRD_SPACE_DIMENSION] ||
            !parse_uint(fields[NRRD_SPACE_DIMENSION], &dimension) || dimension < 2 ||
            dimension > GRID_DIMENSION_MAX)
            return false;
        grid->dimension = (size_t)dimension;
    }
    char **units = nrrd_words(fields[NRRD_SPACE_UNITS], grid->dimension, array->pool);
    for (size_t i = 0; units && i < grid->dimension; i++)
        grid->units[i] = unless_empty(units[i]);
    char **directions = array->per_axis[NRRD_SPACE_DIRECTIONS];
    const size_t count = at_most(array->dimension - array->x_axis, 2 + cube_source_axes(cube));
    return directions && read_steps(directions + array->x_axis, count, grid) &&
           (!fields[NRRD_SPACE_ORIGIN] ||
            nrrd_vector(fields[NRRD_SPACE_ORIGIN], grid->origin, grid->dimension));
}

/* The frame that vectors are measured in is part of the space, and is the header of its place. */
static void read_frame(const struct nrrd_array *array, size_t dimension, struct place *place)
{
    const char *frame = array->header.fields[NRRD_MEASUREMENT_FRAME];
    char **vectors = nrrd_words(frame, dimension, array->pool);
    double numbers[GRID_DIMENSION_MAX];
    for (size_t i = 0; i < dimension; i++)
        if (!vectors || !nrrd_vector(vectors[i], numbers, dimension))
            return;
    if (!frame[strcspn(frame, "\"\r\v\f")])
        place->header = (struct stored_header){"nrrd", (const uint8_t *)frame, strlen(frame)};
}

/* Returns how many axes the source has after x and y, or -1 if our keys give no grid for it. */
static int read_source_grid(const struct nrrd_array *array, const struct grid *now,
                            struct grid *source)
{
    const char *const *keys = array->header.keys;
    if (keys[KEY_SPACE]) {
        *source = grid_of_pixels(now->dimension - 2);
        return strcmp(keys[KEY_SPACE], SPACE_OF_PIXELS) ? -1 : (int)source->dimension - 2;
    }
    *source = (struct grid){.dimension = now->dimension};
    memcpy(source->units, now->units, sizeof source->units);
    source->origin_is_centre = keys[KEY_SOURCE_CENTRE] != NULL;
    const char *origin = keys[source->origin_is_centre ? KEY_SOURCE_CENTRE : KEY_SOURCE_CORNER];
    const size_t count = nrrd_count_words(keys[KEY_SOURCE_DIRECTIONS]);
    char **words =
        nrrd_words(keys[KEY_SOURCE_DIRECTIONS], at_most(count, GRID_AXES_MAX), array->pool);
    const bool is_sound =
        read_steps(words, count, source) && nrrd_vector(origin, source->origin, source->dimension);
    return is_sound ? (int)count - 2 : -1;
}

static enum place_kind kind_of(const struct nrrd_array *array)
{
    const char *key = array->header.keys[KEY_PLACE];
    for (size_t kind = 0; key && kind < COUNT_OF(nrrd_place_names); kind++)
        if (!strcmp(key, nrrd_place_names[kind]))
            return (enum place_kind)kind;
    const char *const *fields = array->header.fields;
    return fields[NRRD_SPACE_ORIGIN] || fields[NRRD_AXIS_MINS] ? PLACE_LINEAR : PLACE_SIZE;
}

static void read_bayer(const struct nrrd_array *array, struct description *description)
{
    const char *cell = array->header.keys[KEY_BAYER];
    struct bayer source = {.remark = "the kept stream"};
    if (!cell || strlen(cell) != 4 || !strstr("RGGB BGGR GRBG GBRG", cell) || strchr(cell, ' '))
        return;
    memcpy(source.cell, cell, sizeof source.cell);
    description->bayer = bayer_move(&source, &description->place.map);
}

/* For a stream of ours whose headers speak of the source's pixels. */
static bool follow_source(const struct nrrd_array *array, const struct grid *now,
                          struct description *description)
{
    struct place *place = &description->place;
    struct grid *source = pool_bytes(array->pool, sizeof *source);
    const int axes = source ? read_source_grid(array, now, source) : -1;
    if (axes < 0 || !array->header.fields[NRRD_SPACE_ORIGIN] ||
        !nrrd_retrace(now, source, (size_t)axes, &place->map, &description->cube))
        return false;
    place->grid = array->header.keys[KEY_SPACE] ? NULL : source;
    if (!place->grid && (place->kind == PLACE_SIZE || place->kind == PLACE_LINEAR))
        place->kind = PLACE_FRAME;
    read_bayer(array, description);
    return true;
}

const char *nrrd_read_space(const struct nrrd_array *array, struct description *description)
{
    const char *const *keys = array->header.keys;
    struct place *place = &description->place;
    struct grid *grid = pool_object(array->pool, sizeof *grid, NULL);
    if (!grid)
        return NULL;
    read_cube(array, &description->cube);
    grid->origin_is_centre = true;
    const bool has_space = array->header.fields[NRRD_SPACE_DIRECTIONS] != NULL;
    const bool has_source =
        keys[KEY_SPACE] || keys[KEY_SOURCE_DIRECTIONS] || keys[KEY_PLACE_HEADER];
    const bool has_grid = has_space ? read_directions(array, &description->cube, place, grid)
                                    : read_spacings(array, &description->cube, grid);
    place->grid = grid;
    place->kind = kind_of(array);
    if (!place->system)
        place->system = nrrd_text(keys[KEY_SYSTEM], array->pool);
    if (has_grid && (!has_source || (has_space && follow_source(array, grid, description)))) {
        if (!place->header.format && has_space && place->grid)
            read_frame(array, grid->dimension, place);
        return NULL;
    }
    *place = (struct place){.map = map_shift(0, 0)};
    description->cube.is_new |= has_source;
    return has_source || has_space ? "the coordinates" : NULL;
}
