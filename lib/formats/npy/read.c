/* Gives each axis of an array its meaning, and the array's images in turn. */
#include "formats/npy/npy.h"

#include "formats/npy/header.h"
#include "raster/packed.h"
#include "raster/transpose.h"
#include "reading/reader.h"
#include "text/number.h"

#include <ctype.h>
#include <inttypes.h>

/* In the order of enum axis. */
static const char letters[] = "NHWC";

struct axes {
    char letters[AXES + 1];
};

static bool take_axes(const struct argument *argument)
{
    struct axes *axes = argument->target;
    *axes = (struct axes){""};
    const char *text = argument->text;
    for (size_t i = 0; !i || text[i]; i++) {
        const char letter = (char)toupper((uint8_t)text[i]);
        if (!letter || !strchr(letters, letter) || strchr(axes->letters, letter))
            return option_refuse(argument, "one of N, H, W and C for each axis, and none twice");
        axes->letters[i] = letter;
    }
    return true;
}

static const struct option rows[] = {
    {"axes", "LETTERS", "what the axes are, as in CHW: N images, H rows, W columns, C channels",
     .take = take_axes},
};
static const struct option_group options = {OPTIONS(rows, struct axes, "")};

struct array {
    struct pool pool; /* lasts until the next array */
    struct npy_header header;
    const char *axes;
    struct layout layout;
    struct image image;
    uint64_t inner_images; /* along the axis N itself, without any axes before the last four */
    uint64_t next_image;
    struct transposer *transposer; /* once it is needed */
};

static void release(void *array)
{
    pool_clear(&((struct array *)array)->pool);
}

static struct array *array_of(struct reader *reader)
{
    return reader_state(reader, sizeof(struct array), release);
}

static const char *guess_axes(const uint64_t *shape, size_t count)
{
    if (count < 3)
        return &"HW"[2 - count];
    if (shape[count - 1] <= 4)
        return count == 3 ? "HWC" : "NHWC";
    return count == 4 ? "NCHW" : shape[0] == 3 ? "CHW" : "NHW";
}

/* Images that are far narrower than they are high and many are more likely one image's bands. */
static void note_narrow_images(struct reader *reader, const char *axes, const uint64_t *shape)
{
    const size_t count = strlen(axes);
    if (count < 3 || axes[count - 1] != 'W' || !strcmp(axes, "CHW"))
        return;
    const uint64_t *last = shape + count - 3;
    if (last[2] <= last[0] / 2 && last[2] <= last[1] / 2)
        report_note(
            &reader->report,
            "took the axes as %s, so the images are only %" PRIu64
            " pixels wide; if the last axis is bands, give -axes=%s%s",
            axes, last[2], count == 3 ? "HWC" : "NHWC",
            settings_offers(reader->settings, &options) ? "" : " to " TOOL("npytopfm") " in front");
}

static bool set_layout(struct reader *reader, struct array *array)
{
    const struct npy_header *header = &array->header;
    const uint64_t *shape = header->shape;
    size_t count = header->axis_count;
    for (size_t i = 0; i < count; i++)
        if (!shape[i])
            return FAIL(&reader->report, "the array is empty: axis %zu has length 0", i);
    /* The axes before the last four count images, as N does. */
    uint64_t outer = 1;
    for (; count > AXES; count--)
        outer = size_mul(outer, *shape++);
    if (outer > 1 && (header->fortran_order || !reader_keeps(reader)))
        return FAIL(&reader->report,
                    "the array has %zu axes, and images have at most 4; %ssave "
                    "a.reshape(-1, *a.shape[-2:])",
                    header->axis_count, header->fortran_order ? "" : "give -keep, or ");
    const struct axes *given = settings_of(reader->settings, &options);
    array->axes = *given->letters ? given->letters : guess_axes(shape, count);
    if (strlen(array->axes) != count)
        return FAIL(&reader->report,
                    "-axes=%s does not fit: it needs a letter for each of %zu axes", array->axes,
                    count);
    if (outer > 1 && *array->axes != 'N')
        return FAIL(&reader->report,
                    "-axes=%s does not fit: the last four of %zu axes start with N", array->axes,
                    header->axis_count);
    if (!*given->letters)
        note_narrow_images(reader, array->axes, shape);

    struct layout *layout = &array->layout;
    *layout = (struct layout){.start = source_tell(reader->source), .lengths = {1, 1, 1, 1}};
    uint64_t step = 1;
    for (size_t i = 0; i < count; i++) {
        const size_t place = header->fortran_order ? i : count - 1 - i;
        const ptrdiff_t axis = strchr(letters, array->axes[place]) - letters;
        layout->lengths[axis] = shape[place];
        layout->steps[axis] = step;
        step = size_mul(step, shape[place]);
    }
    array->inner_images = layout->lengths[AXIS_IMAGE];
    layout->lengths[AXIS_IMAGE] = size_mul(array->inner_images, outer);
    return true;
}

/* Whether each image is in one piece, with its axes in this order, slowest first. */
static bool lies_as(const struct layout *layout, enum axis slow, enum axis middle, enum axis fast)
{
    const enum axis order[] = {fast, middle, slow};
    uint64_t step = 1;
    for (size_t i = 0; i < COUNT_OF(order); step *= layout->lengths[order[i++]])
        if (layout->lengths[order[i]] > 1 && layout->steps[order[i]] != step)
            return false;
    return true;
}

static bool is_packed(const struct layout *layout)
{
    return lies_as(layout, AXIS_ROW, AXIS_COLUMN, AXIS_CHANNEL);
}

static bool is_planar(const struct layout *layout)
{
    return lies_as(layout, AXIS_CHANNEL, AXIS_ROW, AXIS_COLUMN);
}

static bool apply_truth(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)from;
    uint8_t *samples = to;
    for (size_t left = count * raster->image.channels; left; left--, samples++)
        *samples = *samples != 0;
    return true;
}

static struct raster *open_stored(struct reader *reader, struct array *array)
{
    struct pool *pool = &reader->image_pool;
    if (is_packed(&array->layout))
        return reader_packed(reader);
    if (is_planar(&array->layout))
        return raster_planar(pool, &array->image, reader->source, 0);
    if (!array->transposer)
        array->transposer =
            transposer_new(&array->pool, &array->layout, array->image.type, reader->source);
    return raster_transposed(pool, &array->image, array->transposer, array->next_image - 1);
}

static struct raster *open_image(struct reader *reader)
{
    struct array *array = array_of(reader);
    struct raster *raster = open_stored(reader, array);
    return array->header.is_bool ? raster_pointwise(raster, sizeof *raster, apply_truth) : raster;
}

static void list_header(const struct array *array, struct fields *meta)
{
    const struct npy_header *header = &array->header;
    char shape[(NPY_AXES_MAX + 1) * NUMBER_TEXT_MAX] = "", *end = shape;
    for (size_t i = 0; i < header->axis_count; i++)
        end = format_uint(stpcpy(end, i ? " " : ""), header->shape[i]);
    fields_add_count(meta, "version", header->version);
    fields_add_string(meta, "descr", header->descr);
    fields_add(meta, FIELD_LITERAL, "fortran_order", header->fortran_order ? "true" : "false", "");
    fields_add(meta, FIELD_LIST, "shape", shape, "");
    fields_add_string(meta, "axes", array->axes);
}

/* The axes' letters, with 1 for an axis of one channel, and then ? for bools. */
static struct stored_header keep_form(const struct array *array, struct pool *pool)
{
    char *form = pool_bytes(pool, AXES + sizeof "?");
    if (!form)
        return (struct stored_header){0};
    stpcpy(stpcpy(form, array->axes), array->header.is_bool ? "?" : "");
    if (array->image.channels == 1 && strchr(form, 'C'))
        *strchr(form, 'C') = '1';
    return (struct stored_header){"npy", (const uint8_t *)form, strlen(form)};
}

static void describe(struct reader *reader, struct description *description)
{
    const struct array *array = array_of(reader);
    uint64_t lengths[NPY_AXES_MAX];
    size_t count = 0;
    if (strchr(array->axes, 'N'))
        lengths[count++] = array->inner_images;
    for (size_t i = array->header.axis_count - strlen(array->axes); i-- > 0;)
        lengths[count++] = array->header.shape[i];
    description->cube = cube_of(lengths, count, array->next_image - 1);
    description->header = keep_form(array, &reader->image_pool);
    if (description->listing)
        list_header(array, &description->listing->header);
}

static bool give_image(struct reader *reader)
{
    struct array *array = array_of(reader);
    const struct layout *layout = &array->layout;
    const bool is_last = ++array->next_image == layout->lengths[AXIS_IMAGE];
    /* Where the images are mingled, the source stays before them all until the last. */
    const uint64_t passed =
        is_last || is_packed(layout) || is_planar(layout) ? array->next_image : 0;
    reader->entry = (struct entry){.image = array->image,
                                   .end = layout->start + passed * image_size(&array->image),
                                   .open = open_image};
    reader->resume = is_last ? NULL : give_image;
    return true;
}

static bool read_npy(struct reader *reader)
{
    struct array *array = array_of(reader);
    if (!array)
        return false;
    release(array);
    *array = (struct array){.pool.report = &reader->report};
    if (!npy_read_header(&array->header, reader->source, &reader->image_pool) ||
        !set_layout(reader, array))
        return false;
    const uint64_t *lengths = array->layout.lengths;
    struct image *image = &array->image;
    *image = (struct image){.format = "npy",
                            .type = array->header.type,
                            .byte_order = array->header.byte_order,
                            .row_order = ROWS_TOP_DOWN,
                            .maxval = array->header.is_bool && reader_keeps(reader),
                            .spare = lengths[AXIS_CHANNEL] == 2 || lengths[AXIS_CHANNEL] == 4};
    return image_set_size(image, lengths[AXIS_COLUMN], lengths[AXIS_ROW], lengths[AXIS_CHANNEL],
                          &reader->report) &&
           source_claim(reader->source, size_mul(lengths[AXIS_IMAGE], image_size(image)),
                        "array") &&
           give_image(reader);
}

const struct format npy_format = {
    .label = &npy_label, .read = read_npy, .describe = describe, .options = {&options}};
