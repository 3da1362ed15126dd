/* tifffile describes an array as {"shape": [5, 2, 6], "axes": "ZYX"}, or once as shape=(5,2,6). */
#include "formats/tiff/stack.h"

enum { SHAPE_MAX = 32 };

/* The value of a member of the outermost object, up to the end of the text. "" if there is none. */
static const char *member(const char *json, const char *quoted_key)
{
    const size_t length = strlen(quoted_key);
    long depth = 0;
    for (const char *at = json; *at; at++) {
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        if (*at != '"')
            continue;
        if (depth == 1 && !strncmp(at, quoted_key, length) && at[length] == ':')
            return at + length + 1 + strspn(at + length + 1, " ");
        for (at++; *at && *at != '"';)
            at += 1 + (*at == '\\' && at[1]);
        if (!*at)
            break;
    }
    return "";
}

/* Returns how many lengths the list has, or 0 if it is flawed. */
static size_t read_shape(const char *list, uint64_t shape[SHAPE_MAX])
{
    size_t count = 0;
    for (list += strspn(list, "[( "); is_digit(*list) && count < SHAPE_MAX; count++) {
        for (shape[count] = 0; is_digit(*list); list++)
            shape[count] = size_add(size_mul(shape[count], 10), (uint64_t)(*list - '0'));
        list += strspn(list, "L, ");
    }
    return *list == ']' || *list == ')' ? count : 0;
}

/* How many axes come before those of the page; `count` if the last ones are not the page's. */
static size_t axes_before_page(const uint64_t *shape, size_t count, const struct image *page)
{
    const uint64_t samples = image_pixels(page) * page->channels;
    const size_t own = page->channels > 1 ? 3 : 2;
    size_t before = count;
    uint64_t product = 1;
    while (before && (product < samples || count - before < own))
        product = size_mul(product, shape[--before]);
    return product == samples ? before : count;
}

void shaped_read(struct tiff_stack *stack, const char *description, const struct tiff_page *first)
{
    uint64_t shape[SHAPE_MAX] = {0};
    const char *list =
        *description == '{' ? member(description, "\"shape\"") : strchr(description, '=') + 1;
    const size_t count = read_shape(list, shape);
    const size_t before = axes_before_page(shape, count, &first->image);
    if (before == count)
        return;
    uint64_t pages = 1;
    for (size_t i = 0; i < before; i++)
        pages = size_mul(pages, shape[i]);
    const char *axes = member(description, "\"axes\"");
    const bool has_axes = *axes == '"' && strcspn(axes + 1, "\"") == count;
    if (pages && before > CUBE_AXES_MAX)
        stack_add_axis(stack, 0, pages);
    for (size_t i = before; pages && before <= CUBE_AXES_MAX && i > 0; i--)
        stack_add_axis(stack, (char)(has_axes ? axes[i] : 0), shape[i - 1]);
    stack->is_in_one = *member(description, "\"truncated\"") == 't';
}
