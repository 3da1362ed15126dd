/* Chooses how an array is laid out in pages, and describes that for ImageJ, OME or tifffile. */
#ifndef FORMATS_TIFF_STACK_WRITE_H
#define FORMATS_TIFF_STACK_WRITE_H

#include "formats/tiff/stack.h"
#include "image/description.h"

/* One of C, Z and T. Pixels are written plane by plane, and within a plane channel by channel. */
struct page_axis {
    char letter;
    uint64_t length;
    uint64_t stride; /* between neighbours, in pages as their pixels are written */
    struct spacing spacing;
};

struct stack_layout {
    enum stack_style style;
    uint64_t pages;
    bool has_channel_pages;
    struct spacing pixel[2];
    struct page_axis axes[3]; /* in the order of the directories, for ImageJ and OME */
};

/* For a kept image, whose stored header is `header`. Only a file's first array can be any style. */
struct stack_layout stack_lay_out(const struct image *image, const struct tiff_tags *header,
                                  bool is_first);

/* The letter is C, Z or T, and the style is ImageJ's or OME's. */
const struct page_axis *stack_axis(const struct stack_layout *layout, char letter);

/* As in tifffile; 0 if the axis has none. */
char stack_letter_of(const struct cube_axis *axis);

/* NULL for a type that OME lacks. */
const char *ome_type_name(enum sample_type type);

/* Which page, in the order of the pixels, directory `index` is for. */
uint64_t stack_page_at(const struct stack_layout *layout, uint64_t index);

/* The ImageDescription of the first page. NULL if it needs none, and on failure. */
const char *stack_description(const struct stack_layout *layout, const struct image *image,
                              const struct tiff_tags *header);

/* The size of an image's pixels along an axis of its grid, which counts x, y and then the cube's.
 */
struct spacing spacing_along(const struct place *place, const struct cube *cube, size_t axis);

#endif
