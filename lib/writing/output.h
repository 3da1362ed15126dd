/* What a format's writer is given. */
#ifndef WRITING_OUTPUT_H
#define WRITING_OUTPUT_H

#include "raster/raster.h"
#include "reading/options.h"

struct output {
    struct sink *sink;
    struct settings *settings;
    uint64_t written; /* how many images have gone before this one */

    /* For a writer that has something to carry from image to image, or to add after the last. */
    void *state; /* in the settings' pool, which lasts as long as the tool */
    void (*finish)(struct output *output);
};

/* The raster may be NULL. False if that is so, or on failure, as the report or the sink tells. */
typedef bool format_write_fn(struct output *output, struct raster *raster);

/* What the user asked for, or else the format's usual order. */
static inline enum row_order output_row_order(const struct output *output, enum row_order usual)
{
    const enum row_order *order = settings_of(output->settings, &output_order_options);
    return *order ? *order : usual;
}

static inline enum byte_order output_byte_order(const struct output *output)
{
    const enum byte_order *order = settings_of(output->settings, &output_endian_options);
    return *order ? *order : host_order();
}

#endif
