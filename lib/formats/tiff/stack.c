#include "formats/tiff/stack.h"

#include "text/text.h"

#include <inttypes.h>

/* OME lists every plane in the first page's description. */
#define FIRST_TEXT_MAX (8 * MIB)
#define LATER_TEXT_MAX (64 * KIB)

enum stack_style stack_style_of(const char *description)
{
    if (!description)
        return STYLE_NONE;
    if (starts_with(description, "ImageJ=") || starts_with(description, "SCIFIO="))
        return STYLE_IMAGEJ;
    if (*description == '<' && (strstr(description, "<OME") || strstr(description, ":OME")))
        return STYLE_OME;
    const bool has_shape = *description == '{' && strstr(description, "\"shape\":");
    return has_shape || starts_with(description, "shape=") ? STYLE_SHAPED : STYLE_NONE;
}

struct cube_axis *stack_add_axis(struct tiff_stack *stack, char letter, uint64_t length)
{
    static const char names[] = "A\0B\0C\0D\0E\0F\0G\0H\0I\0J\0K\0L\0M\0N\0O\0P\0Q\0R\0S\0T\0U\0V\0"
                                "W\0X\0Y\0Z";
    const bool has_name = letter >= 'A' && letter <= 'Z' && letter != 'Q';
    struct cube_axis *axis = &stack->cube.axes[stack->cube.count++];
    *axis = (struct cube_axis){.length = length, .step = 1};
    axis->name = has_name ? &names[(size_t)2 * (size_t)(letter - 'A')] : NULL;
    axis->kind = letter == 'Z'   ? AXIS_IS_SPACE
                 : letter == 'T' ? AXIS_IS_TIME
                 : letter == 'C' ? AXIS_IS_LIST
                                 : AXIS_IS_UNKNOWN;
    stack->pages = size_mul(stack->pages, length);
    return axis;
}

static bool is_like(struct tiff_file *file, const struct tiff_page *first, uint64_t format)
{
    return tiff_integer(file, TAG_WIDTH, 0) == first->image.width &&
           tiff_integer(file, TAG_HEIGHT, 0) == first->image.height &&
           tiff_integer(file, TAG_SAMPLES, 1) == first->image.channels &&
           tiff_integer(file, TAG_BITS, 1) == first->bits &&
           tiff_integer(file, TAG_SAMPLE_FORMAT, UNSIGNED) == format;
}

/* False unless there are enough pages, all like the first. Flaws in them are for later. */
static bool list_directories(struct tiff_stack *stack, const struct tiff_page *first,
                             struct pool *pool)
{
    struct tiff_file file = *first->file;
    if (stack->pages > file.directories)
        return false;
    const uint64_t format = tiff_integer(&file, TAG_SAMPLE_FORMAT, UNSIGNED);
    struct report ignored = {0};
    file.report = &ignored;
    uint64_t *directories = pool_bytes(pool, stack->pages * sizeof *directories);
    for (uint64_t i = 0; directories && i < stack->pages; i++) {
        if (i && !(tiff_next_image(&file) && is_like(&file, first, format)))
            return false;
        directories[i] = file.directory;
    }
    stack->directories = directories;
    stack->next = file.next;
    return directories != NULL;
}

/* Why the later pages' pixels cannot follow those of the first; NULL if they can. */
static const char *obstacle_for(const struct tiff_stack *stack, const struct tiff_page *first)
{
    const struct tiff_file *file = first->file;
    if (!first->adjoining)
        return "the pixels are not stored as one plain run";
    const uint64_t start = tiff_block(first, 0).at, size = tiff_page_size(first);
    if (file->directory > start && file->directory - start < size_mul(stack->pages, size))
        return "the directory is where they would be";
    struct tiff_file other;
    const bool ends = start + size >= file->size || tiff_open_within(&other, file, start + size);
    return ends ? "the file ends where they would be" : NULL;
}

static bool find_pages(struct tiff_stack *stack, const struct tiff_page *first, struct pool *pool)
{
    if (stack->pages == 1)
        return true;
    if (!stack->is_in_one)
        return list_directories(stack, first, pool);
    /* A program that has copied one image out of a stack may have kept the description. */
    const char *obstacle = obstacle_for(stack, first);
    if (obstacle)
        report_note(first->file->report,
                    "the description says images=%" PRIu64 ", but %s; read one", stack->pages,
                    obstacle);
    return !obstacle;
}

/* MetaMorph's STK has one directory, with a tag that counts the planes. */
static void read_metamorph(struct tiff_stack *stack, const struct tiff_page *first)
{
    const uint64_t planes = tiff_find(first->file, TAG_METAMORPH).count;
    if (planes < 2 || first->file->directories > 1)
        return;
    if (!first->adjoining)
        report_error(first->file->report,
                     "this is a compressed MetaMorph stack of %" PRIu64
                     " planes, which is not supported; save it uncompressed",
                     planes);
    stack_add_axis(stack, 0, planes);
    stack->is_in_one = true;
}

static void read_description(struct tiff_stack *stack, struct stack_search *search,
                             const struct tiff_page *first, struct pool *pool)
{
    const bool is_first = !search->pages_before;
    const struct tiff_values values = tiff_find(first->file, TAG_DESCRIPTION);
    const char *text = !tiff_has_values(first->file, &values) ? NULL
                       : is_first
                           ? tiff_text(first->file, TAG_DESCRIPTION, FIRST_TEXT_MAX, search->pool)
                           : tiff_text(first->file, TAG_DESCRIPTION, LATER_TEXT_MAX, pool);
    const enum stack_style style = stack_style_of(text);
    if (is_first && style == STYLE_OME)
        search->images = xml_all(text);
    if (ome_read(stack, search, first, pool))
        return;
    if (is_first && style == STYLE_IMAGEJ)
        imagej_read(stack, text, first, pool);
    else if (style == STYLE_SHAPED)
        shaped_read(stack, text, first);
    else
        read_metamorph(stack, first);
}

bool stack_find(struct tiff_stack *stack, struct stack_search *search,
                const struct tiff_page *first, struct pool *pool)
{
    struct tiff_file *file = first->file;
    const struct tiff_stack alone = {.pages = 1, .channels = 1, .next = file->next};
    *stack = alone;
    if (!search->has_given_up)
        read_description(stack, search, first, pool);
    if (stack->is_broken || !find_pages(stack, first, pool)) {
        const char *unit = stack->unit;
        *stack = alone;
        stack->unit = unit;
        stack->is_broken = file->directories > 1;
        search->has_given_up = true;
    }
    search->pages_before += stack->is_in_one ? 1 : stack->pages;
    return !file->report->failed;
}
