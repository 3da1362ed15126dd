/* ImageJ's description is lines of key=value. Its pages run through channels, slices and frames. */
#include "formats/tiff/stack.h"
#include "text/text.h"

#include <stdlib.h>

struct xml_span imagej_value(const char *description, const char *key)
{
    const size_t length = strlen(key);
    for (const char *line = description; (line = strchr(line, '\n'));) {
        line++;
        if (!strncmp(line, key, length) && line[length] == '=')
            return (struct xml_span){line + length + 1, line + strcspn(line, "\r\n")};
    }
    return (struct xml_span){NULL, NULL};
}

static uint64_t count_of(const char *description, const char *key)
{
    const double count = xml_number(imagej_value(description, key), 1);
    return count >= 1 && count < (double)SIZE_HUGE ? (uint64_t)count : 1;
}

/* Characters beyond ASCII are written as in Java, with a backslash, u and four digits. */
static const char *unit_of(const char *description, const char *key, const char *otherwise,
                           struct pool *pool)
{
    const struct xml_span span = imagej_value(description, key);
    char *unit = span.start ? pool_object(pool, (size_t)(span.end - span.start) + 1, NULL) : NULL;
    if (!unit)
        return otherwise;
    char *to = unit;
    for (const char *at = span.start; at < span.end; at++) {
        char digits[5] = "", *end = digits;
        if (span.end - at >= 6 && at[0] == '\\' && at[1] == 'u')
            memcpy(digits, at + 2, 4);
        const unsigned long code = strtoul(digits, &end, 16);
        if (end == digits + 4 && code <= UINT16_MAX) {
            to = text_put_utf8(to, code);
            at += 5;
        } else {
            *to++ = *at;
        }
    }
    const bool is_none = !unit[strspn(unit, " ")] || starts_with(unit, "pixel");
    return is_none ? otherwise : unit;
}

void imagej_read(struct tiff_stack *stack, const char *description, const struct tiff_page *first,
                 struct pool *pool)
{
    uint64_t channels = count_of(description, "channels");
    uint64_t slices = count_of(description, "slices"), frames = count_of(description, "frames");
    const uint64_t images = count_of(description, "images"), samples = first->image.channels;
    const uint64_t product = size_mul(channels, size_mul(slices, frames));
    stack->unit = unit_of(description, "unit", NULL, pool);
    stack->is_in_one = first->file->directories == 1;
    if (images != product && (images > 1 || stack->is_in_one)) {
        if (images > 1)
            stack_add_axis(stack, 0, images);
        return;
    }
    /* Bio-Formats counts the colours of RGB pages as channels. */
    if (channels == samples && product > first->file->directories && !stack->is_in_one)
        channels = 1;
    if (channels > 1 && (samples > 1 || channels > IMAGE_CHANNELS_MAX))
        stack_add_axis(stack, 'C', channels);
    else
        stack->pages = stack->channels = (uint32_t)channels;
    if (slices > 1) {
        stack_add_axis(stack, 'Z', slices);
        stack->spacings[2] = (struct spacing){xml_number(imagej_value(description, "spacing"), 0),
                                              unit_of(description, "zunit", stack->unit, pool)};
    }
    if (frames > 1) {
        struct cube_axis *time = stack_add_axis(stack, 'T', frames);
        time->spacing = xml_number(imagej_value(description, "finterval"), 0);
        time->unit = time->spacing != 0 ? unit_of(description, "tunit", "s", pool) : NULL;
    }
}
