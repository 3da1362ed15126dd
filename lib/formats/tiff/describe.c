#include "formats/tiff/describe.h"

#include "formats/tiff/gdal.h"
#include "formats/tiff/geo.h"
#include "formats/tiff/header.h"

#include <math.h>

/* A unit that all the channels share, alpha aside, is the image's. */
static void lift_unit(struct image *image, struct channel *channels)
{
    for (size_t i = 0; i < image_colours(image); i++)
        if (!channels[i].unit || strcmp(channels[i].unit, channels->unit) != 0)
            return;
    image->unit = channels->unit;
    for (size_t i = 0; i < image_colours(image); i++)
        channels[i].unit = NULL;
}

static void describe_channels(const struct tiff_view *view, const struct tiff_tags *tags,
                              struct channel *channels, uint32_t count)
{
    const struct tiff_stack *stack = view->stack;
    const uint32_t first = (uint32_t)(view->slot % stack->channels);
    if (stack->channels == 1)
        gdal_read_channels(tags, channels, count);
    for (uint32_t i = 0; i < view->page_count; i++) {
        channels[i].source = first + i + 1;
        if (stack->names && stack->names[first + i])
            channels[i].name = stack->names[first + i];
    }
}

/* False if the sizes are unknown. */
static bool read_pixel_size(const struct tiff_stack *stack, const struct tiff_tags *tags,
                            struct spacing spacings[2])
{
    memcpy(spacings, stack->spacings, 2 * sizeof *spacings);
    if (spacings[0].size > 0 && spacings[1].size > 0)
        return true;
    resolution_read(tags, spacings);
    for (size_t i = 0; stack->unit && i < 2; i++)
        spacings[i] = (struct spacing){spacings[i].size > 0 ? spacings[i].size : 1, stack->unit};
    return spacings[0].size > 0;
}

static void describe_pixel_size(const struct tiff_stack *stack, const struct tiff_tags *tags,
                                struct description *description)
{
    struct spacing spacings[2];
    struct grid *grid = NULL;
    if (description->place.kind == PLACE_NONE && read_pixel_size(stack, tags, spacings))
        grid = pool_bytes(tags->pool, sizeof *grid);
    if (grid) {
        *grid = (struct grid){.dimension = 2,
                              .steps = {{spacings[0].size, 0}, {0, spacings[1].size}},
                              .units = {spacings[0].unit, spacings[1].unit}};
        description->place.kind = PLACE_SIZE;
        description->place.grid = grid;
    }
    const struct spacing *depth = &stack->spacings[2];
    for (size_t i = 0; isnormal(depth->size) && i < description->cube.count; i++) {
        struct cube_axis *axis = &description->cube.axes[i];
        if (axis->kind == AXIS_IS_SPACE && grid) {
            grid->dimension = 3;
            grid->steps[2 + i][2] = depth->size;
            grid->units[2] = depth->unit;
        } else if (axis->kind == AXIS_IS_SPACE) {
            axis->spacing = depth->size;
            axis->unit = depth->unit;
        }
    }
}

/* The description of a stack speaks of all its pages, and is of no use with any other page. */
struct tiff_tags *tiff_stack_header(const struct tiff_stack *stack, struct tiff_file *file,
                                    struct pool *pool)
{
    struct tiff_tags *tags = tiff_load_header(file, pool);
    if (!tags)
        return NULL;
    const enum stack_style style = stack_style_of(tags_text(tags, TAG_DESCRIPTION));
    if (style == STYLE_OME || style == STYLE_SHAPED || (style && stack->is_broken))
        tags_remove(tags, TAG_DESCRIPTION);
    tags_set_text(tags, TAG_DESCRIPTION, stack->summary);
    return tags;
}

void tiff_describe(const struct tiff_view *view, struct tiff_tags *tags, bool is_kept,
                   struct image *image, struct description *description)
{
    const struct tiff_stack *stack = view->stack;
    struct pool *pool = tags->pool;
    struct channel *channels = description_edit_channels(description, image, image->channels, pool);
    if (!channels)
        return;
    describe_channels(view, tags, channels, image->channels);
    if (is_kept)
        lift_unit(image, channels);
    if (view->page_count == stack->channels) {
        description->cube = stack->cube;
        description->cube.plane = view->slot / stack->channels;
    }
    description->header = tiff_store_header(tags);
    if (geo_is_present(tags)) {
        geo_read_place(tags, &description->place);
        description->place.header = description->header;
    }
    describe_pixel_size(stack, tags, description);
}
