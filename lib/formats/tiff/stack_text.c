/* The ImageDescription of a stack that is written. */
#include "formats/tiff/stack_write.h"
#include "text/escape.h"

#include <inttypes.h>
#include <stdio.h>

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
    const struct page_axis *slices = stack_axis(layout, 'Z');
    return cube->count == 1 && !stack_letter_of(cube->axes) && slices->length == layout->pages &&
           slices->spacing.size == 0;
}

static void append_imagej(struct buffer *text, const struct stack_layout *layout,
                          const struct description *description, const struct tiff_tags *header)
{
    static const char *const starts[] = {"channels=", "slices=", "frames="};
    const struct spacing *depth = &stack_axis(layout, 'Z')->spacing;
    const struct spacing *time = &stack_axis(layout, 'T')->spacing;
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
    const struct page_axis *axes = layout->axes, *channels = stack_axis(layout, 'C');
    const char order[] = {'X', 'Y', axes[0].letter, axes[1].letter, axes[2].letter, '\0'};
    const uint32_t samples = layout->has_channel_pages ? 1 : image->channels;
    text_append(text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
                      "<OME xmlns=\"http://www.openmicroscopy.org/Schemas/OME/2016-06\">"
                      "<Image ID=\"Image:0\"><Pixels ID=\"Pixels:0\" BigEndian=\"false\"");
    xml_append_attribute(text, "DimensionOrder", order);
    xml_append_attribute(text, "Type", ome_type_name(image->type));
    xml_append_attribute(text, "Interleaved", samples > 1 ? "true" : NULL);
    xml_append_number(text, "SizeX", image->width);
    xml_append_number(text, "SizeY", (double)image->height);
    xml_append_number(text, "SizeZ", (double)stack_axis(layout, 'Z')->length);
    xml_append_number(text, "SizeC", (double)channels->length * samples);
    xml_append_number(text, "SizeT", (double)stack_axis(layout, 'T')->length);
    append_ome_length(text, "PhysicalSizeX", "PhysicalSizeXUnit", &layout->pixel[0]);
    append_ome_length(text, "PhysicalSizeY", "PhysicalSizeYUnit", &layout->pixel[1]);
    append_ome_length(text, "PhysicalSizeZ", "PhysicalSizeZUnit",
                      &stack_axis(layout, 'Z')->spacing);
    append_ome_time(text, &stack_axis(layout, 'T')->spacing);
    text_append(text, ">");
    for (size_t i = 0; i < at_most(channels->length, IMAGE_CHANNELS_MAX); i++) {
        text_print(text, "<Channel ID=\"Channel:0:%zu\"", i);
        xml_append_attribute(text, "Name", samples == 1 ? image_channel(image, i).name : NULL);
        xml_append_number(text, "SamplesPerPixel", samples);
        text_append(text, "/>");
    }
    text_print(text, "<TiffData IFD=\"0\" PlaneCount=\"%" PRIu64 "\"/></Pixels></Image></OME>",
               layout->pages);
}

static void append_shape(struct buffer *text, const struct image *image)
{
    const struct cube *cube = &description_of(image)->cube;
    char letters[CUBE_AXES_MAX + 1] = "", *end = letters;
    text_append(text, "{\"shape\": [");
    for (size_t i = cube->count; i-- > 0;) {
        if (!cube->axes[i].length)
            continue;
        const char letter = stack_letter_of(&cube->axes[i]);
        *end++ = (char)(letter ? letter : 'Q');
        text_print(text, "%" PRIu64 ", ", cube->axes[i].length);
    }
    text_print(text, "%" PRIu64 ", %" PRIu32, image->height, image->width);
    if (image->channels > 1)
        text_print(text, ", %" PRIu32, image->channels);
    text_append(text, "]");
    if (letters[strspn(letters, "Q")])
        text_print(text, ", \"axes\": \"%sYX%s\"", letters, image->channels > 1 ? "S" : "");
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
