/* Pages that make up one array, as ImageJ, OME, tifffile or MetaMorph describe them. */
#ifndef FORMATS_TIFF_STACK_H
#define FORMATS_TIFF_STACK_H

#include "formats/tiff/page.h"
#include "formats/tiff/resolution.h"
#include "formats/tiff/xml.h"

/* The program that wrote an ImageDescription, if that describes a stack. */
enum stack_style { STYLE_NONE, STYLE_IMAGEJ, STYLE_OME, STYLE_SHAPED };

/*
 * A page by itself is a stack of one. A slot is a channel of a plane of the cube, and is numbered
 * channel + channels * plane.
 */
struct tiff_stack {
    uint64_t pages;
    uint32_t channels; /* that are pages of their own; 1 where the samples of a page are those */
    struct cube cube;
    bool is_broken; /* a description says that this page starts a stack, but the pages do not fit */
    bool is_in_one; /* the later pages have no directories, and their pixels follow the first's */
    uint64_t next;  /* the directory after its last, or 0 */
    uint64_t *directories;                 /* of each page, if there are several */
    uint64_t *slot_of_page, *page_of_slot; /* NULL where each page has its own number as its slot */
    const char **names;                    /* of each channel; may be NULL */
    struct spacing spacings[3]; /* of x, y and z, if not the tags but the text has them */
    const char *unit;           /* of the tags' resolution, if the text has one */
    const char *summary;        /* to keep in place of a description that is too long to travel */
};

/* Carries what the first page says about later ones. It starts as zero, but for the pool. */
struct stack_search {
    struct pool *pool;     /* lasts as long as the file */
    uint64_t pages_before; /* those with directories of their own */
    bool has_given_up;
    struct xml_span images; /* of OME, that are still to come */
    struct xml_span uuid;   /* by which OME knows this file */
};

/* The text may be NULL. */
enum stack_style stack_style_of(const char *description);

/* Finds the stack that starts with this page. The file is at its directory. */
bool stack_find(struct tiff_stack *stack, struct stack_search *search,
                const struct tiff_page *first, struct pool *pool);

/* The rest are for the styles. */

/* Adds an axis to the cube, after those that it has. `letter` is as in tifffile, or 0 for none. */
struct cube_axis *stack_add_axis(struct tiff_stack *stack, char letter, uint64_t length);

/* The value of a line key=value of ImageJ's, or none. */
struct xml_span imagej_value(const char *description, const char *key);

/* These fill in what the text says, and do not check it against the later pages. */
void imagej_read(struct tiff_stack *stack, const char *description, const struct tiff_page *first,
                 struct pool *pool);
/* False if OME has no more arrays. */
bool ome_read(struct tiff_stack *stack, struct stack_search *search, const struct tiff_page *first,
              struct pool *pool);
void shaped_read(struct tiff_stack *stack, const char *description, const struct tiff_page *first);

#endif
