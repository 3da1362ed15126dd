#include "formats/tiff/stack_write.h"

#include "formats/tiff/geo.h"

#include <math.h>

struct spacing spacing_along(const struct place *place, const struct cube *cube, size_t axis)
{
    const struct grid grid = place_grid(place, cube);
    size_t nearest = 0;
    for (size_t i = 1; i < grid.dimension; i++)
        if (fabs(grid.steps[axis][i]) > fabs(grid.steps[axis][nearest]))
            nearest = i;
    const double size = grid_spacing(&grid, axis);
    return (struct spacing){isnormal(size) ? size : 0, grid.units[nearest]};
}

/* A map's grid is written as GeoTIFF, and that of the sky is no size. */
static bool has_pixel_size(const struct place *place)
{
    if (!place->grid || header_is_of(&place->header, "tiff"))
        return false;
    if (geo_is_bare_grid(place))
        return place->grid->units[0] != NULL;
    return place->kind == PLACE_SIZE || place->kind == PLACE_LINEAR;
}

static struct spacing spacing_of_axis(const struct description *description, size_t index)
{
    const struct cube_axis *axis = &description->cube.axes[index];
    struct spacing spacing = {0};
    if (has_pixel_size(&description->place))
        spacing = spacing_along(&description->place, &description->cube, 2 + index);
    if (spacing.size == 0 && isnormal(axis->spacing * axis->step))
        spacing = (struct spacing){fabs(axis->spacing * axis->step), axis->unit};
    return spacing;
}

char stack_letter_of(const struct cube_axis *axis)
{
    const char *name = axis->name;
    if (name && *name >= 'A' && *name <= 'Z' && !name[1] && !strchr("XYS", *name))
        return *name;
    return (char)(axis->kind == AXIS_IS_SPACE ? 'Z' : axis->kind == AXIS_IS_TIME ? 'T' : 0);
}

const struct page_axis *stack_axis(const struct stack_layout *layout, char letter)
{
    const struct page_axis *axis = layout->axes;
    while (axis->letter != letter)
        axis++;
    return axis;
}

const char *ome_type_name(enum sample_type type)
{
    static const char *const names[F64 + 1] = {
        [U8] = "uint8",   [I8] = "int8",   [U16] = "uint16", [I16] = "int16",
        [U32] = "uint32", [I32] = "int32", [F32] = "float",  [F64] = "double"};
    return names[type];
}

/* Gives each axis of the cube one of C, Z and T. False if there are too few. */
static bool place_axes(struct stack_layout *layout, const struct image *image, const char *order)
{
    const struct description *description = description_of(image);
    uint64_t stride = layout->has_channel_pages ? image->channels : 1;
    for (size_t i = 0; i < COUNT_OF(layout->axes); i++)
        layout->axes[i] = (struct page_axis){order[i], order[i] == 'C' ? stride : 1, .stride = 1};
    for (size_t i = 0; i < description->cube.count; i++) {
        const struct cube_axis *own = &description->cube.axes[i];
        char letter = stack_letter_of(own);
        if (own->length <= 1)
            continue;
        if (!letter)
            letter = stack_axis(layout, 'Z')->length == 1 ? 'Z' : 'T';
        const char *place = strchr(order, letter);
        if (!place || layout->axes[place - order].length > 1)
            return false;
        layout->axes[place - order] =
            (struct page_axis){letter, own->length, stride, spacing_of_axis(description, i)};
        stride = size_mul(stride, own->length);
    }
    return true;
}

/* The three letters after XY in the source's DimensionOrder. */
static const char *ome_order(const char *description)
{
    static const char *const orders[] = {"XYCZT", "XYCTZ", "XYZCT", "XYZTC", "XYTCZ", "XYTZC"};
    for (size_t i = 0; description && i < COUNT_OF(orders); i++)
        if (strstr(description, orders[i]))
            return orders[i] + 2;
    return orders[0] + 2;
}

/* Neither ImageJ nor OME has a place for alpha, or for a gain of each channel. */
static bool has_plain_channels(const struct image *image)
{
    for (size_t i = 0; i < image->channels; i++)
        if (image_channel(image, i).gain != 1 || image_channel(image, i).offset != 0)
            return false;
    return !image->alpha;
}

/* Only ImageJ and OME can say how far apart the planes are. */
static enum stack_style style_wanted(const struct image *image, const char *source)
{
    const struct description *description = description_of(image);
    const enum stack_style style = stack_style_of(source);
    if (style == STYLE_IMAGEJ || style == STYLE_OME)
        return style;
    const bool suits_imagej = image->type == U8 || image->type == U16 || image->type == F32;
    for (size_t i = 0; i < description->cube.count; i++)
        if (description->cube.axes[i].length > 1 && spacing_of_axis(description, i).size > 0 &&
            has_plain_channels(image))
            return suits_imagej && !image_channel(image, 0).name ? STYLE_IMAGEJ : STYLE_OME;
    return STYLE_SHAPED;
}

/* Colours stay together where they were so, and ImageJ can open them. */
static bool wants_channel_pages(const struct image *image, const struct tiff_tags *header,
                                enum stack_style style)
{
    const bool were_together = tags_integer(header, TAG_SAMPLES, 0, 1) == image->channels;
    const bool is_picture = image->channels == 3 && (image->type == U8 || image->type == U16);
    if (image->channels == 1 || !has_plain_channels(image))
        return false;
    return !were_together || (style == STYLE_IMAGEJ && !is_picture);
}

struct stack_layout stack_lay_out(const struct image *image, const struct tiff_tags *header,
                                  bool is_first)
{
    const struct description *description = description_of(image);
    const char *source = tags_text(header, TAG_DESCRIPTION);
    struct stack_layout plain = {STYLE_SHAPED, cube_planes(&description->cube),
                                 .has_channel_pages = false};
    for (size_t i = 0; has_pixel_size(&description->place) && i < COUNT_OF(plain.pixel); i++)
        plain.pixel[i] = spacing_along(&description->place, &description->cube, i);
    struct stack_layout layout = plain;
    layout.style = style_wanted(image, source);
    if (!is_first || layout.style == STYLE_SHAPED ||
        (layout.style == STYLE_OME && !ome_type_name(image->type)))
        return plain;
    layout.has_channel_pages = wants_channel_pages(image, header, layout.style);
    if (layout.has_channel_pages)
        layout.pages = size_mul(layout.pages, image->channels);
    const char *order = ome_order(layout.style == STYLE_OME ? source : NULL);
    return place_axes(&layout, image, order) ? layout : plain;
}

uint64_t stack_page_at(const struct stack_layout *layout, uint64_t index)
{
    if (layout->style != STYLE_IMAGEJ && layout->style != STYLE_OME)
        return index;
    uint64_t page = 0;
    for (size_t i = 0; i < COUNT_OF(layout->axes); i++) {
        page += index % layout->axes[i].length * layout->axes[i].stride;
        index /= layout->axes[i].length;
    }
    return page;
}
