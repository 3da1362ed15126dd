/*
 * OME-XML has a Pixels element for each array. Its DimensionOrder, such as XYZCT, numbers the
 * planes, and its TiffData say which directory holds each. Some may be in other files, and then
 * the stack is the part of the array that is in this one.
 */
#include "formats/tiff/stack.h"

#define UNSET UINT64_MAX
enum { AXES = 3 };

struct array {
    struct xml_element pixels;
    char letters[AXES + 1]; /* C, Z and T, fastest first */
    uint64_t sizes[AXES];
    uint64_t most;                       /* how many of its planes this file can have */
    uint64_t count;                      /* how many it has */
    uint64_t *plane_of;                  /* each page */
    uint64_t first[AXES], lengths[AXES]; /* of the part that those planes span */
};

static uint64_t count_of(const struct xml_element *element, const char *name, uint64_t otherwise)
{
    const double count = xml_number(xml_attribute(element, name), -1);
    return count >= 0 && count < (double)SIZE_HUGE ? (uint64_t)count : otherwise;
}

static bool read_sizes(struct array *array, const struct image *page)
{
    const struct xml_span order = xml_attribute(&array->pixels, "DimensionOrder");
    if (!order.start || order.end - order.start != 2 + AXES)
        return false;
    memcpy(array->letters, order.start + 2, AXES);
    array->most = 1;
    for (size_t i = 0; i < AXES; i++) {
        const char name[] = {'S', 'i', 'z', 'e', array->letters[i], '\0'};
        const uint64_t size = count_of(&array->pixels, name, 1);
        array->sizes[i] = array->letters[i] == 'C' ? divide_up(size, page->channels) : size;
        array->most = size_mul(array->most, array->sizes[i]);
    }
    return strchr(array->letters, 'C') && strchr(array->letters, 'Z') &&
           strchr(array->letters, 'T') && array->most && array->most < SIZE_HUGE &&
           count_of(&array->pixels, "SizeX", 0) == page->width &&
           count_of(&array->pixels, "SizeY", 0) == page->height;
}

static bool is_elsewhere(const struct xml_element *data, struct xml_span own)
{
    struct xml_span rest = data->content;
    struct xml_element uuid;
    if (!own.start || !xml_next(&rest, "UUID", &uuid))
        return false;
    const ptrdiff_t length = own.end - own.start;
    return uuid.content.end - uuid.content.start != length ||
           memcmp(uuid.content.start, own.start, (size_t)length) != 0;
}

/* False if the pages are not among the array's, or have planes already. */
static bool assign(struct array *array, uint64_t page, uint64_t plane, uint64_t count)
{
    if (size_add(page, count) > array->most)
        return false;
    for (uint64_t i = 0; i < count; i++) {
        if (array->plane_of[page + i] != UNSET)
            return false;
        array->plane_of[page + i] = plane + i;
    }
    array->count += count;
    return true;
}

static bool assign_all(struct array *array, const struct stack_search *search)
{
    struct xml_span rest = array->pixels.content;
    for (struct xml_element data; xml_next(&rest, "TiffData", &data);) {
        uint64_t plane = 0;
        for (size_t i = AXES; i-- > 0;) {
            const char name[] = {'F', 'i', 'r', 's', 't', array->letters[i], '\0'};
            plane = size_add(size_mul(plane, array->sizes[i]), count_of(&data, name, 0));
        }
        const bool has_page = xml_attribute(&data, "IFD").start != NULL;
        const uint64_t page = count_of(&data, "IFD", search->pages_before) - search->pages_before;
        const uint64_t count = count_of(&data, "PlaneCount", has_page ? 1 : array->most);
        if (!is_elsewhere(&data, search->uuid) && !assign(array, page, plane, count))
            return false;
    }
    return array->count || assign(array, 0, 0, array->most);
}

static uint64_t index_of(const struct array *array, uint64_t page, size_t axis)
{
    uint64_t plane = array->plane_of[page];
    for (size_t i = 0; i < axis; i++)
        plane /= array->sizes[i];
    return plane % array->sizes[axis];
}

/* False unless the pages adjoin, and are as many as the planes that they span. */
static bool find_span(struct array *array)
{
    uint64_t planes = 1;
    for (size_t axis = 0; axis < AXES; axis++) {
        uint64_t least = UNSET, most = 0;
        for (uint64_t page = 0; page < array->count; page++) {
            if (array->plane_of[page] == UNSET)
                return false;
            const uint64_t index = index_of(array, page, axis);
            least = index < least ? index : least;
            most = index > most ? index : most;
        }
        array->first[axis] = least;
        array->lengths[axis] = most - least + 1;
        planes = size_mul(planes, array->lengths[axis]);
    }
    return planes == array->count;
}

static struct spacing spacing_of(const struct array *array, const char *size, const char *unit,
                                 const char *usual, struct pool *pool)
{
    const char *stated = xml_unescape(xml_attribute(&array->pixels, unit), pool);
    return (struct spacing){xml_number(xml_attribute(&array->pixels, size), 0),
                            stated ? stated : usual};
}

/* Sets how many slots lie between neighbours along each axis. */
static void add_axes(struct tiff_stack *stack, const struct array *array, bool has_channel_pages,
                     uint64_t strides[AXES], struct pool *pool)
{
    const size_t c = (size_t)(strchr(array->letters, 'C') - array->letters);
    if (has_channel_pages && array->lengths[c] <= IMAGE_CHANNELS_MAX)
        stack->pages = stack->channels = (uint32_t)array->lengths[c];
    for (size_t i = 0; i < AXES; i++) {
        const bool is_channels = i == c && stack->channels > 1;
        strides[i] = is_channels ? 1 : stack->pages;
        if (is_channels || array->lengths[i] == 1)
            continue;
        struct cube_axis *axis = stack_add_axis(stack, array->letters[i], array->lengths[i]);
        const struct spacing time =
            spacing_of(array, "TimeIncrement", "TimeIncrementUnit", "s", pool);
        if (axis->kind == AXIS_IS_TIME && time.size != 0) {
            axis->spacing = time.size;
            axis->unit = time.unit;
        }
    }
}

static bool fill_slots(struct tiff_stack *stack, const struct array *array,
                       const uint64_t strides[AXES], struct pool *pool)
{
    const size_t size = (size_t)array->count * sizeof(uint64_t);
    stack->slot_of_page = pool_bytes(pool, size);
    stack->page_of_slot = pool_bytes(pool, size);
    if (!stack->slot_of_page || !stack->page_of_slot)
        return false;
    memset(stack->page_of_slot, 0xff, size);
    for (uint64_t page = 0; page < array->count; page++) {
        uint64_t slot = 0;
        for (size_t i = 0; i < AXES; i++)
            slot += (index_of(array, page, i) - array->first[i]) * strides[i];
        if (stack->page_of_slot[slot] != UNSET)
            return false;
        stack->page_of_slot[slot] = page;
        stack->slot_of_page[page] = slot;
    }
    return true;
}

static void read_names(struct tiff_stack *stack, const struct array *array, struct pool *pool)
{
    const uint64_t first = array->first[strchr(array->letters, 'C') - array->letters];
    stack->names = pool_object(pool, stack->channels * sizeof *stack->names, NULL);
    struct xml_span rest = array->pixels.content;
    struct xml_element channel;
    for (uint64_t i = 0; stack->names && xml_next(&rest, "Channel", &channel); i++)
        if (i >= first && i - first < stack->channels)
            stack->names[i - first] = xml_unescape(xml_attribute(&channel, "Name"), pool);
}

/* The writer needs only the order of the axes from the XML. */
static const char *summary_of(const struct array *array, struct pool *pool)
{
    struct buffer *text = buffer_new(pool);
    if (!text)
        return NULL;
    text_print(text, "<OME><Pixels DimensionOrder=\"XY%s\"/></OME>", array->letters);
    return text_finish(text);
}

static bool read_array(struct tiff_stack *stack, struct array *array,
                       const struct stack_search *search, const struct tiff_page *first,
                       struct pool *pool)
{
    const uint64_t pages_left = first->file->directories - search->pages_before;
    if (!read_sizes(array, &first->image))
        return false;
    array->most = array->most < pages_left ? array->most : pages_left;
    array->plane_of = pool_bytes(pool, array->most * sizeof(uint64_t));
    if (!array->plane_of)
        return false;
    memset(array->plane_of, 0xff, (size_t)array->most * sizeof(uint64_t));
    if (!assign_all(array, search) || !find_span(array))
        return false;
    uint64_t strides[AXES];
    add_axes(stack, array, first->image.channels == 1, strides, pool);
    if (first->image.channels == 1)
        read_names(stack, array, pool);
    stack->spacings[0] = spacing_of(array, "PhysicalSizeX", "PhysicalSizeXUnit", MICROMETRE, pool);
    stack->spacings[1] = spacing_of(array, "PhysicalSizeY", "PhysicalSizeYUnit", MICROMETRE, pool);
    stack->spacings[2] = spacing_of(array, "PhysicalSizeZ", "PhysicalSizeZUnit", MICROMETRE, pool);
    stack->summary = summary_of(array, pool);
    return fill_slots(stack, array, strides, pool);
}

/* Whether any of an array's planes are in this file. */
static bool is_here(const struct xml_element *pixels, struct xml_span own)
{
    struct xml_span rest = pixels->content;
    bool has_data = false;
    for (struct xml_element data; xml_next(&rest, "TiffData", &data); has_data = true)
        if (!is_elsewhere(&data, own))
            return true;
    return !has_data;
}

bool ome_read(struct tiff_stack *stack, struct stack_search *search, const struct tiff_page *first,
              struct pool *pool)
{
    struct xml_span all = search->images;
    struct xml_element root;
    if (!search->pages_before && xml_next(&all, "OME", &root))
        search->uuid = xml_attribute(&root, "UUID");
    struct array array = {0};
    bool found = false;
    while (!found && xml_next(&search->images, "Pixels", &array.pixels))
        found = is_here(&array.pixels, search->uuid);
    if (found)
        stack->is_broken = !read_array(stack, &array, search, first, pool);
    else
        search->images = xml_all(NULL);
    return found;
}
