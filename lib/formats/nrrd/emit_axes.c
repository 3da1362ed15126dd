#include "formats/nrrd/emit.h"
#include "formats/nrrd/names.h"
#include "formats/nrrd/words.h"

#include <inttypes.h>
#include <math.h>

/* One axis of the array, as the header has it. */
struct axis {
    uint64_t size;
    const char *kind, *label, *unit;
    const double *direction; /* NULL for none */
    double spacing;          /* NaN for none */
};

struct axes {
    size_t count;
    struct axis at[3 + CUBE_AXES_MAX];
};

const char *nrrd_emitted_kind(const struct image *image)
{
    const char *kind = nrrd_channel_kind(image->tupltype, image->channels);
    const bool is_colour = image->tupltype && !strncmp(image->tupltype, "RGB", 3);
    if (image->channels == 4 && image->alpha)
        return "RGBA-color";
    /* Eight-bit colours are taken to be levels, which these need not be. */
    if (image->channels == 3 && is_colour && (image->type != U8 || image->maxval))
        return "RGB-color";
    return kind && !strstr(kind, "RGB") ? kind : "list";
}

static struct axis cube_axis_of(const struct cube_axis *own, const struct grid *grid, size_t number)
{
    static const char *const kinds[] = {[AXIS_IS_UNKNOWN] = "domain",
                                        [AXIS_IS_SPACE] = "space",
                                        [AXIS_IS_TIME] = "time",
                                        [AXIS_IS_LIST] = "list"};
    struct axis axis = {own->length, kinds[own->kind], own->name, .spacing = NAN};
    if (grid && grid_spacing(grid, 2 + number) != 0) {
        axis.direction = grid->steps[2 + number];
        return axis;
    }
    if (isnormal(own->spacing * own->step))
        axis.spacing = own->spacing * own->step;
    axis.unit = own->unit;
    /* ITK refuses an axis of the domain that has no direction in a space. */
    if (grid && own->kind != AXIS_IS_TIME)
        axis.kind = "list";
    return axis;
}

/* `grid` is the image's own, and may be NULL. */
static struct axes axes_of(const struct image *image, const struct grid *grid)
{
    const struct cube *cube = &description_of(image)->cube;
    struct axes axes = {0};
    if (image->channels > 1)
        axes.at[axes.count++] =
            (struct axis){image->channels, nrrd_emitted_kind(image), .spacing = NAN};
    const uint64_t sides[] = {image->width, image->height};
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        axes.at[axes.count++] = (struct axis){sides[i], "domain", .spacing = NAN,
                                              .direction = grid ? grid->steps[i] : NULL};
    for (size_t i = 0; i < cube->count; i++)
        if (cube->axes[i].length)
            axes.at[axes.count++] = cube_axis_of(&cube->axes[i], grid, i);
    return axes;
}

static void emit_lists(struct sink *sink, const struct axes *axes)
{
    const struct axis *end = axes->at + axes->count;
    bool has_label = false, has_unit = false, has_spacing = false;
    sink_print(sink, "dimension: %zu\nsizes:", axes->count);
    for (const struct axis *axis = axes->at; axis < end; axis++) {
        sink_print(sink, " %" PRIu64, axis->size);
        has_label |= axis->label != NULL;
        has_unit |= axis->unit != NULL;
        has_spacing |= !isnan(axis->spacing);
    }
    sink_text(sink, "\nkinds:");
    for (const struct axis *axis = axes->at; axis < end; axis++)
        sink_print(sink, " %s", axis->kind);
    sink_text(sink, has_label ? "\nlabels:" : "");
    for (const struct axis *axis = axes->at; has_label && axis < end; axis++)
        nrrd_put_quoted(sink, axis->label);
    sink_text(sink, has_spacing ? "\nspacings:" : "");
    for (const struct axis *axis = axes->at; has_spacing && axis < end; axis++)
        nrrd_put_number(sink, " ", axis->spacing);
    sink_text(sink, has_unit ? "\nunits:" : "");
    for (const struct axis *axis = axes->at; has_unit && axis < end; axis++)
        nrrd_put_quoted(sink, axis->unit);
    sink_text(sink, "\n");
}

static void emit_direction(struct sink *sink, const char *before, const double *direction,
                           size_t dimension)
{
    if (direction)
        nrrd_put_vector(sink, before, direction, dimension);
    else
        sink_print(sink, "%snone", before);
}

/* Returns whether the system is a space that NRRD has a name for. */
static bool emit_space(struct sink *sink, const struct axes *axes, const struct grid *grid,
                       const char *system)
{
    size_t dimension = 0;
    const char *name = nrrd_space_name(system, &dimension);
    const bool is_named = name && dimension == grid->dimension;
    if (is_named)
        sink_print(sink, "space: %s\n", name);
    else
        sink_print(sink, "space dimension: %zu\n", grid->dimension);
    sink_text(sink, "space directions:");
    for (size_t i = 0; i < axes->count; i++)
        emit_direction(sink, " ", axes->at[i].direction, grid->dimension);
    double centre[GRID_DIMENSION_MAX];
    bool has_unit = false;
    for (size_t i = 0; i < grid->dimension; i++) {
        const double inset = grid->origin_is_centre ? 0 : 0.5;
        centre[i] = grid->origin[i] + inset * (grid->steps[0][i] + grid->steps[1][i]);
        has_unit |= grid->units[i] != NULL;
    }
    nrrd_put_vector(sink, "\nspace origin: ", centre, grid->dimension);
    sink_text(sink, has_unit ? "\nspace units:" : "");
    for (size_t i = 0; has_unit && i < grid->dimension; i++)
        nrrd_put_quoted(sink, grid->units[i]);
    sink_text(sink, "\n");
    return is_named;
}

static void emit_source_grid(struct sink *sink, const struct grid *grid, size_t cube_axes)
{
    nrrd_start_key(sink, KEY_SOURCE_DIRECTIONS);
    for (size_t i = 0; i < 2 + cube_axes; i++)
        emit_direction(sink, i ? " " : "", grid_spacing(grid, i) != 0 ? grid->steps[i] : NULL,
                       grid->dimension);
    sink_text(sink, "\n");
    nrrd_start_key(sink, grid->origin_is_centre ? KEY_SOURCE_CENTRE : KEY_SOURCE_CORNER);
    nrrd_put_vector(sink, "", grid->origin, grid->dimension);
    sink_text(sink, "\n");
}

/* The key has the cell of the source, so that it stays true when another program cuts the image. */
static void emit_bayer(struct sink *sink, const struct description *description)
{
    struct pixel_map from_source;
    if (!*description->bayer.cell || !map_invert(&description->place.map, &from_source))
        return;
    const struct bayer source = bayer_move(&description->bayer, &from_source);
    if (*source.cell)
        nrrd_put_key(sink, KEY_BAYER, source.cell);
}

void nrrd_emit_axes(struct sink *sink, const struct image *image)
{
    const struct description *description = description_of(image);
    const size_t cube_axes = cube_source_axes(&description->cube);
    struct place place = description->place;
    const bool has_frame = header_is_of(&place.header, "nrrd");
    const bool needs_source = (place.header.format && !has_frame) || *description->bayer.cell;
    if (!place.grid && !needs_source) {
        const struct axes axes = axes_of(image, NULL);
        emit_lists(sink, &axes);
        return;
    }
    const struct grid pixels = grid_of_pixels(cube_axes);
    if (!place.grid)
        place.grid = &pixels;
    const struct grid grid = place_grid(&place, &description->cube);
    const struct axes axes = axes_of(image, &grid);
    emit_lists(sink, &axes);
    const bool is_named = emit_space(sink, &axes, &grid, place.system);
    if (has_frame) {
        sink_text(sink, "measurement frame: ");
        sink_write(sink, place.header.bytes, place.header.size);
        sink_text(sink, "\n");
    }
    if (place.kind != PLACE_LINEAR)
        nrrd_put_key(sink, KEY_PLACE, nrrd_place_names[place.kind]);
    if (place.system && !is_named)
        nrrd_put_key(sink, KEY_SYSTEM, place.system);
    if (place.grid == &pixels)
        nrrd_put_key(sink, KEY_SPACE, SPACE_OF_PIXELS);
    else if (needs_source)
        emit_source_grid(sink, place.grid, cube_axes);
    emit_bayer(sink, description);
}
