/* Fills in the description of an image from its tags and its stack. */
#ifndef FORMATS_TIFF_DESCRIBE_H
#define FORMATS_TIFF_DESCRIBE_H

#include "formats/tiff/stack.h"
#include "image/description.h"

/* An image of a file: one plane of a stack with all its channels, or one page by itself. */
struct tiff_view {
    const struct tiff_stack *stack;
    struct tiff_page *pages; /* of each of its channels that is a page */
    uint32_t page_count;
    uint64_t slot; /* of the first of them */
};

/* The tags that all of a stack's images share. The file is at its first directory. */
struct tiff_tags *tiff_stack_header(const struct tiff_stack *stack, struct tiff_file *file,
                                    struct pool *pool);

/* What is made goes into the pool of those tags. If the image is kept, it gets its unit too. */
void tiff_describe(const struct tiff_view *view, struct tiff_tags *tags, bool is_kept,
                   struct image *image, struct description *description);

#endif
