/* Takes the images of one input in turn, whatever their formats. */
#ifndef FORMATS_READER_H
#define FORMATS_READER_H

#include "formats/options.h"
#include "formats/table.h"
#include "raster/raster.h"
#include "text/fields.h"

/* What a format's read function fills in. Only the image and `end` are required. */
struct entry {
    struct image image; /* as stored; the width is 0 for a listed HDU that has no image */
    uint64_t end;       /* the offset after the raster */
    uint64_t planes;    /* how many are stacked in the image's height; 0 if the format has none */
    void *state;
    /* Gives the pixels. The default is a packed raster at the source's position. */
    struct raster *(*open)(struct reader *reader);
    /* Gets past the raster, where `end` cannot be known beforehand. */
    bool (*finish)(struct reader *reader);
    /* Adds where the image is in its file to `place`, and the header's other fields to `meta`. */
    void (*describe)(struct reader *reader, struct fields *place, struct fields *meta);
};

struct reader {
    struct report report;
    struct pool pool;       /* lasts as long as the reader */
    struct pool image_pool; /* lasts until the next image */
    const struct formats *formats;
    const struct read_options *options;
    struct source *source;
    struct source *compressed; /* what the source is unpacked from, if anything */

    struct entry entry;
    uint64_t number; /* of the image, from 1 */
    bool started, pending;
    const char *part; /* with its number, where in the input an error is; may be NULL */
    uint64_t part_number;

    /* A format whose next image has no signature sets this, and clears it when there is none. */
    format_read_fn *resume;
    void *resume_state;
};

/* The caller has set the report, formats and options. A NULL path is standard input. */
bool reader_open(struct reader *reader, const char *path, struct sink *tied);

/* Moves to the next image. False at the end and on failure, which the report tells apart. */
bool reader_next(struct reader *reader);

/* The image's values. At most once for each image. */
struct raster *reader_raster(struct reader *reader);

/* Makes sure that all of the image is there. Its raster cannot be read afterwards. */
bool reader_finish(struct reader *reader);

void reader_close(struct reader *reader);

/* For formats: the image's raster comes next, and takes `size` bytes. */
bool reader_claim(struct reader *reader, uint64_t size);

/* For formats: the default for the entry's `open`. */
struct raster *reader_packed(struct reader *reader);

#endif
