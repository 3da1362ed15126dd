#include "formats/npy/npy.h"

#include "raster/channels.h"
#include "raster/convert.h"
#include "text/number.h"
#include "writing/storage.h"

#include <stdio.h>

/* numpy leaves room for the first axis to grow to so many digits, and then aligns the data. */
enum { GROWTH_DIGITS = 21, ALIGNMENT = 64, SHAPE_MAX = CUBE_AXES_MAX + 3 };

static const struct storage storage = {.name = "NPY", .types = ALL_TYPES_BUT_HALF | TYPE_BIT(F16)};

/* How an array that came from NPY was laid out, so that it goes back in the same shape. */
struct form {
    bool has_rows, has_columns, has_channels, channels_first, is_bool;
};

static struct form form_of(const struct image *image)
{
    const struct stored_header *header = &description_of(image)->header;
    char text[16] = "HW";
    if (header_is_of(header, "npy"))
        snprintf(text, sizeof text, "%.*s", (int)at_most(header->size, sizeof text), header->bytes);
    const bool is_planar = strstr(text, "CH") || strstr(text, "1H");
    const bool has_channels = image->channels > 1 || strchr(text, '1');
    const bool is_flat = !has_channels && !description_of(image)->cube.count && image->height == 1;
    return (struct form){.has_rows = !is_flat || strchr(text, 'H'),
                         .has_columns = !is_flat || image->width > 1 || strpbrk(text, "HW"),
                         .has_channels = has_channels,
                         .channels_first = is_planar,
                         .is_bool = image->type == U8 && image->maxval == 1 && strchr(text, '?')};
}

/* The slowest axis first. */
static size_t shape_of(const struct image *image, const struct form *form, uint64_t *shape)
{
    uint64_t cube[CUBE_AXES_MAX];
    size_t count = 0;
    for (size_t axis = cube_shape(&description_of(image)->cube, cube); axis--;)
        shape[count++] = cube[axis];
    if (form->has_channels && form->channels_first)
        shape[count++] = image->channels;
    if (form->has_rows)
        shape[count++] = image->height;
    if (form->has_columns)
        shape[count++] = image->width;
    if (form->has_channels && !form->channels_first)
        shape[count++] = image->channels;
    return count;
}

static void write_header(struct sink *sink, const struct image *image, const struct form *form)
{
    const struct sample_traits *type = &sample_traits[image->type];
    uint64_t shape[SHAPE_MAX];
    const size_t count = shape_of(image, form, shape);
    char text[128 + SHAPE_MAX * NUMBER_TEXT_MAX], *end = text;
    end += snprintf(text, sizeof text, "{'descr': '%c%c%zu', 'fortran_order': False, 'shape': (",
                    type->size == 1 ? '|' : '<', form->is_bool ? 'b' : *type->name, type->size);
    size_t growth = 0;
    for (size_t i = 0; i < count; i++) {
        char *start = stpcpy(end, i ? ", " : "");
        end = format_uint(start, shape[i]);
        growth = i ? growth : GROWTH_DIGITS - (size_t)(end - start);
    }
    end = stpcpy(end, count == 1 ? ",), }" : "), }");
    uint8_t start[] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 0, 0};
    const size_t length = (size_t)(end - text);
    const size_t blanks = growth + ALIGNMENT - (sizeof start + length + growth + 1) % ALIGNMENT;
    store_uint(start + sizeof start - 2, 2, false, length + blanks + 1);
    sink_write(sink, start, sizeof start);
    sink_write(sink, text, length);
    sink_repeat(sink, ' ', blanks);
    sink_text(sink, "\n");
}

static bool write_npy(struct output *output, struct raster *raster)
{
    if (!output_keeps(output))
        raster = raster_opaque_picture(raster, "an array of grey or RGB");
    raster = output_stored(output, raster, &storage);
    if (raster)
        raster = raster_as(raster, raster->image.type, BYTES_LITTLE, ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const struct form form = form_of(&raster->image);
    if (output_starts_array(output, raster, "numpy.load gives"))
        write_header(output->sink, &raster->image, &form);
    return form.channels_first ? raster_write_planes(raster, output->sink)
                               : raster_write(raster, output->sink);
}

const struct writer npy_writer = {.write = write_npy, .options = {&storage_options}};
