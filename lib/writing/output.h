/* What a format's writer is, and what it is given. */
#ifndef WRITING_OUTPUT_H
#define WRITING_OUTPUT_H

#include "image/description.h"
#include "raster/raster.h"
#include "reading/options.h"

struct like_rules;
struct output;

/* The raster may be NULL. False if that is so, or on failure, as the report or the sink tells. */
typedef bool format_write_fn(struct output *output, struct raster *raster);

enum { WRITER_GROUPS_MAX = 8 };

/*
 * The writing half of a format's descriptor. It stands apart from struct format, the reading half,
 * so that a tool links only the half that it uses.
 */
struct writer {
    format_write_fn *write;
    const struct option_group *options[WRITER_GROUPS_MAX];
    bool (*writes_text)(const struct settings *settings); /* NULL is never */
    const struct like_rules *like;                        /* if it offers -like; see like.h */
};

struct output {
    const struct writer *writer;
    struct sink *sink;
    struct settings *settings;
    const struct keeping *keeping; /* may be NULL */
    const struct image *like;      /* that of the file that -like names; else NULL */
    uint64_t written;              /* how many images have gone before this one */
    enum row_order row_order;      /* as the user asked; may be unset */
    enum byte_order byte_order;    /* likewise */
    uint64_t pixels_to_come;       /* in later images, if the size of the input tells; else 0 */

    /* The array that is being written, and how many of its planes are still to come. */
    struct image array;
    uint64_t planes_left;

    /* For a writer that has something to carry from image to image, or to add after the last. */
    void *state; /* see output_state */
    void (*finish)(struct output *output);
};

/*
 * Hands an image to the writer, and counts it. Under -keep it makes sure that a cube's planes come
 * in order and alike, so a writer may put a header before plane 0 and only samples after it.
 */
bool output_write(struct output *output, struct raster *raster);

/*
 * For a format whose files hold one array: whether this image starts one. If that is a second, a
 * note says that others see only the first. `others` is as in "numpy.load gives".
 */
bool output_starts_array(const struct output *output, const struct raster *raster,
                         const char *others);

/* The writer's own state, which starts as zero and lasts as long as the tool. NULL on failure. */
void *output_state(struct output *output, size_t size, struct report *report);

/* Whether the images are kept ones, with their own types, all their channels and descriptions. */
static inline bool output_keeps(const struct output *output)
{
    return output->keeping && output->keeping->on;
}

/* What the user asked for, or else the format's usual order. */
static inline enum row_order output_row_order(const struct output *output, enum row_order usual)
{
    return output->row_order ? output->row_order : usual;
}

static inline enum byte_order output_byte_order(const struct output *output)
{
    return output->byte_order ? output->byte_order : host_order();
}

#endif
