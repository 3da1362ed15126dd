#include "image/image.h"

#include <inttypes.h>

static bool within(const char *what, uint64_t value, uint32_t limit, struct report *report)
{
    return (value >= 1 && value <= limit) ||
           FAIL(report, "%s %" PRIu64 " is outside the limits of 1 to %" PRIu32, what, value,
                limit);
}

bool image_set_size(struct image *image, uint64_t width, uint64_t height, uint64_t channels,
                    struct report *report)
{
    if (!within("width", width, IMAGE_SIDE_MAX, report) ||
        !within("height", height, IMAGE_SIDE_MAX, report) ||
        !within("depth", channels, IMAGE_CHANNELS_MAX, report))
        return false;
    image->width = (uint32_t)width;
    image->height = height;
    image->channels = (uint32_t)channels;
    return image_check_row(image, report);
}

bool image_check_row(const struct image *image, struct report *report)
{
    const uint64_t row = size_mul(image->width, image_pixel_size(image));
    return row <= 1024 * MIB ||
           FAIL(report, "a row of %" PRIu64 " bytes is over the limit of 1 GiB", row);
}

const char *image_usual_tupltype(const struct image *image)
{
    if (image_colours(image) == 1)
        return image->alpha ? "GRAYSCALE_ALPHA" : "GRAYSCALE";
    if (image_colours(image) == 3)
        return image->alpha ? "RGB_ALPHA" : "RGB";
    return NULL;
}

const char *byte_order_name(enum byte_order order)
{
    return order == BYTES_BIG ? "big" : "little";
}

const char *row_order_name(enum row_order order)
{
    return order == ROWS_BOTTOM_UP ? "bottom-up" : "top-down";
}
