#include "formats/tiff/stack_write.h"

#include "formats/tiff/geo.h"
#include "text/escape.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const char *const ome_types[F64 + 1] = {
    [U8] = "uint8",   [I8] = "int8",   [U16] = "uint16", [I16] = "int16",
    [U32] = "uint32", [I32] = "int32", [F32] = "float",  [F64] = "double"};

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

/* As in tifffile; 0 if the axis has none. */
static char letter_of(const struct cube_axis *axis)
{
    const char *name = axis->name;
    if (name && *name >= 'A' && *name <= 'Z' && !name[1] && !strchr("XYS", *name))
        return *name;
    return (char)(axis->kind == AXIS_IS_SPACE ? 'Z' : axis->kind == AXIS_IS_TIME ? 'T' : 0);
}

static struct page_axis *axis_named(const struct stack_layout *layout, char letter)
{
    for (size_t i = 0; i < COUNT_OF(layout->axes); i++)
        if (layout->axes[i].letter == letter)
            return (struct page_axis *)&layout->axes[i];
    return NULL;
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
        char letter = letter_of(own);
        if (own->length <= 1)
            continue;
        if (!letter)
            letter = axis_named(layout, 'Z')->length == 1 ? 'Z' : 'T';
        struct page_axis *axis = axis_named(layout, letter);
        if (!axis || axis->length > 1)
            return false;
        *axis = (struct page_axis){letter, own->length, stride, spacing_of_axis(description, i)};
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
        (layout.style == STYLE_OME && !ome_types[image->type]))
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

static void append_number_line(struct buffer *text, const char *start, double number)
{
    text_append(text, start);
    text_append_number(text, number);
    text_append(text, "\n");
}

/* Characters beyond plain ASCII are written as in Java. */
static void append_text_line(struct buffer *text, const char *start, const char *value)
{
    if (!value)
        return;
    text_append(text, start);
    for (const uint8_t *at = (const uint8_t *)value; *at;) {
        uint32_t code;
        const size_t length = utf8_decode(at, &code);
        char spelled[8] = {(char)code};
        if (code < ' ' || code > '~')
            snprintf(spelled, sizeof spelled, "\\u%04X", code > UINT16_MAX ? '?' : (unsigned)code);
        text_append(text, spelled);
        at += length ? length : 1;
    }
    text_append(text, "\n");
}

/* The lines of the source that tell how to show the stack, and then those about its values. */
static void append_kept_lines(struct buffer *text, const char *source, bool computed,
                              struct pool *pool)
{
    enum { OF_DISPLAY = 3 };
    static const char *const keys[] = {"mode", "loop", "fps", "min", "max", "cf",
                                       "c0",   "c1",   "c2",  "c3",  "c4",  "vunit"};
    for (size_t i = 0; source && i < (computed ? OF_DISPLAY : COUNT_OF(keys)); i++) {
        const char *value = xml_unescape(imagej_value(source, keys[i]), pool);
        text_append(text, value ? keys[i] : "");
        append_text_line(text, "=", value);
    }
}

static bool has_only_unknown_axis(const struct stack_layout *layout, const struct cube *cube)
{
    const struct page_axis *slices = axis_named(layout, 'Z');
    return cube->count == 1 && !letter_of(cube->axes) && slices->length == layout->pages &&
           slices->spacing.size == 0;
}

static void append_imagej(struct buffer *text, const struct stack_layout *layout,
                          const struct description *description, const struct tiff_tags *header)
{
    static const char *const starts[] = {"channels=", "slices=", "frames="};
    const struct spacing *depth = &axis_named(layout, 'Z')->spacing;
    const struct spacing *time = &axis_named(layout, 'T')->spacing;
    const char *unit = layout->pixel[0].unit ? layout->pixel[0].unit : depth->unit;
    size_t long_axes = 0;
    text_append(text, "ImageJ=1.11a\n");
    if (layout->pages > 1)
        append_number_line(text, "images=", (double)layout->pages);
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        long_axes += layout->axes[i].length > 1;
        if (layout->axes[i].length > 1 && !has_only_unknown_axis(layout, &description->cube))
            append_number_line(text, starts[i], (double)layout->axes[i].length);
    }
    text_append(text, long_axes > 1 ? "hyperstack=true\n" : "");
    append_text_line(text, "unit=", unit);
    if (depth->size > 0)
        append_number_line(text, "spacing=", spacing_in(depth, unit));
    if (time->size > 0)
        append_number_line(text, "finterval=", time->size);
    if (time->size > 0 && time->unit && strcmp(time->unit, "s") != 0)
        append_text_line(text, "tunit=", time->unit);
    append_kept_lines(text, tags_text(header, TAG_DESCRIPTION), description->computed,
                      header->pool);
}

/* OME has a closed list of units. A length in any other is in its "reference frame". */
static void append_ome_length(struct buffer *text, const char *name, const char *unit_name,
                              const struct spacing *spacing)
{
    const char *symbol = length_symbol(spacing->unit);
    if (spacing->size == 0)
        return;
    xml_append_number(text, name, spacing->size);
    xml_append_attribute(text, unit_name, symbol ? symbol : "reference frame");
}

static void append_ome_time(struct buffer *text, const struct spacing *time)
{
    static const char *const units[] = {"s", "ms", "\302\265s", "ns", "ps", "fs", "min", "h", "d"};
    for (size_t i = 0; time->size > 0 && i < COUNT_OF(units); i++) {
        if (strcmp(time->unit ? time->unit : "s", units[i]) != 0)
            continue;
        xml_append_number(text, "TimeIncrement", time->size);
        xml_append_attribute(text, "TimeIncrementUnit", units[i]);
    }
}

static void append_ome(struct buffer *text, const struct stack_layout *layout,
                       const struct image *image)
{
    const struct page_axis *axes = layout->axes, *channels = axis_named(layout, 'C');
    const char order[] = {'X', 'Y', axes[0].letter, axes[1].letter, axes[2].letter, '\0'};
    const uint32_t samples = layout->has_channel_pages ? 1 : image->channels;
    text_append(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
                      "<OME xmlns=\"http://www.openmicroscopy.org/Schemas/OME/2016-06\">"
                      "<Image ID=\"Image:0\"><Pixels ID=\"Pixels:0\" BigEndian=\"false\"");
    xml_append_attribute(text, "DimensionOrder", order);
    xml_append_attribute(text, "Type", ome_types[image->type]);
    xml_append_attribute(text, "Interleaved", samples > 1 ? "true" : NULL);
    xml_append_number(text, "SizeX", image->width);
    xml_append_number(text, "SizeY", (double)image->height);
    xml_append_number(text, "SizeZ", (double)axis_named(layout, 'Z')->length);
    xml_append_number(text, "SizeC", (double)channels->length * samples);
    xml_append_number(text, "SizeT", (double)axis_named(layout, 'T')->length);
    append_ome_length(text, "PhysicalSizeX", "PhysicalSizeXUnit", &layout->pixel[0]);
    append_ome_length(text, "PhysicalSizeY", "PhysicalSizeYUnit", &layout->pixel[1]);
    append_ome_length(text, "PhysicalSizeZ", "PhysicalSizeZUnit",
                      &axis_named(layout, 'Z')->spacing);
    append_ome_time(text, &axis_named(layout, 'T')->spacing);
    text_append(text, ">");
    for (size_t i = 0; i < at_most(channels->length, IMAGE_CHANNELS_MAX); i++) {
        text_append(text, "<Channel ID=\"Channel:0:");
        text_append_number(text, (double)i);
        text_append(text, "\"");
        xml_append_attribute(text, "Name", samples == 1 ? image_channel(image, i).name : NULL);
        xml_append_number(text, "SamplesPerPixel", samples);
        text_append(text, "/>");
    }
    text_append(text, "<TiffData IFD=\"0\"");
    xml_append_number(text, "PlaneCount", (double)layout->pages);
    text_append(text, "/></Pixels></Image></OME>");
}

static void append_shape(struct buffer *text, const struct image *image)
{
    const struct cube *cube = &description_of(image)->cube;
    char letters[CUBE_AXES_MAX + 1] = "", *end = letters;
    text_append(text, "{\"shape\": [");
    for (size_t i = cube->count; i-- > 0;) {
        if (!cube->axes[i].length)
            continue;
        const char letter = letter_of(&cube->axes[i]);
        *end++ = (char)(letter ? letter : 'Q');
        text_append_number(text, (double)cube->axes[i].length);
        text_append(text, ", ");
    }
    text_append_number(text, (double)image->height);
    text_append(text, ", ");
    text_append_number(text, image->width);
    if (image->channels > 1) {
        text_append(text, ", ");
        text_append_number(text, image->channels);
    }
    text_append(text, "]");
    if (letters[strspn(letters, "Q")]) {
        text_append(text, ", \"axes\": \"");
        text_append(text, letters);
        text_append(text, image->channels > 1 ? "YXS\"" : "YX\"");
    }
    text_append(text, "}");
}

const char *stack_description(const struct stack_layout *layout, const struct image *image,
                              const struct tiff_tags *header)
{
    const struct description *description = description_of(image);
    const char *source = tags_text(header, TAG_DESCRIPTION);
    uint64_t lengths[CUBE_AXES_MAX];
    if (layout->style == STYLE_SHAPED && !cube_shape(&description->cube, lengths))
        return stack_style_of(source) == STYLE_NONE ? source : NULL;
    struct buffer *text = buffer_new(header->pool);
    if (!text)
        return NULL;
    if (layout->style == STYLE_IMAGEJ)
        append_imagej(text, layout, description, header);
    else if (layout->style == STYLE_OME)
        append_ome(text, layout, image);
    else
        append_shape(text, image);
    return text_finish(text);
}
