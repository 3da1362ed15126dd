/* Takes the images of one input in turn, whatever their formats. */
#ifndef READING_READER_H
#define READING_READER_H

#include "image/description.h"
#include "io/source.h"
#include "raster/raster.h"
#include "reading/options.h"

/* What a format's read function fills in. Only the image and `end` are required. */
struct entry {
    struct image image; /* as stored; the width is 0 for a listed part that has no image */
    uint64_t end;       /* the offset after the raster */
    struct idle idle;   /* those of the format's options that do not bear on this image */
    void *state;        /* for the format's own use */
    /* Gives the pixels. The default is a packed raster at the source's position. */
    struct raster *(*open)(struct reader *reader);
    bool opens_channel;     /* where reader_channel is not 0, `open` gives only that channel */
    const uint32_t *picked; /* see reader_pick_channels */
    uint32_t picked_count;
    /* Gets past the raster, where `end` cannot be known beforehand. */
    bool (*finish)(struct reader *reader);
};

struct reader {
    /* The caller sets these, and the report's subject and `show`. */
    struct report report;
    const struct format *const *formats; /* to read */
    const struct label *const *labels;   /* of all formats, to name the others */
    struct settings *settings;
    struct keeping *keeping; /* may be NULL */
    bool describes;          /* images get their descriptions, even if they are not kept */
    bool aside;   /* an option names the input, so another tool is no remedy for its format */
    bool listing; /* an entry for each part of a file, image or not, with a cube's planes stacked */
    /* The highest channel that a formula names. A format that picks some gives at least so many. */
    uint32_t channels_named;

    const struct selection *images; /* to give; reader_open sets it from -image */
    uint64_t last_image;            /* after this one it stops */
    struct cube narrowed;           /* what -image leaves of the cube that is being read */

    struct pool source_pool;
    struct pool pool;       /* lasts until the reader is closed or rewound */
    struct pool image_pool; /* lasts until the next image */
    struct source *source;
    struct source *compressed; /* what the source is unpacked from, if anything */

    const struct format *format; /* of the entry */
    struct entry entry;
    uint64_t number; /* of the image, from 1 */
    bool started, pending;
    const char *part; /* with its number, where in the input an error is; may be NULL */
    uint64_t part_number;

    /* A format whose next image has no signature sets this, and clears it when there is none. */
    format_read_fn *resume;
    void *states[FORMATS_MAX];
};

/* A NULL path is standard input. `tied` may be NULL. */
bool reader_open(struct reader *reader, const char *path, struct sink *tied);

/* Moves to the next image. False at the end and on failure, which the report tells apart. */
bool reader_next(struct reader *reader);

/*
 * The image's samples, under -channel. Holes that the file marks are NaN, unless the image is kept.
 * Only one of these three may be called, once, for each image.
 */
struct raster *reader_raster(struct reader *reader);

/* The same as a real raster, with all holes and -nodata as NaN. For tools that compute. */
struct raster *reader_values(struct reader *reader);

/* For tools that move samples: the stored ones, with -nodata as their mark, if the image is kept.
 */
struct raster *reader_samples(struct reader *reader);

/* Makes the reader give every image, whatever -image says. */
void reader_take_all(struct reader *reader);

/* Turns keeping on now if the input starts with a kept stream, for the sake of the other inputs. */
void reader_look_for_kept(struct reader *reader);

/* Makes sure that all of the image is there. Its raster cannot be read afterwards. */
bool reader_finish(struct reader *reader);

/* Goes back to before the first image. False if the input cannot be read again. */
bool reader_rewind(struct reader *reader);

void reader_close(struct reader *reader);

/* The rest are for formats. */

/* Whether to give all the channels, and the samples as they are stored, with any mark for holes. */
static inline bool reader_keeps(const struct reader *reader)
{
    return reader->keeping && reader->keeping->on;
}

/* The image's raster comes next, and takes `size` bytes. */
bool reader_claim(struct reader *reader, uint64_t size);

/* The default for the entry's `open`. */
struct raster *reader_packed(struct reader *reader);

/* The format's own state, in the reader's pool. It is made as by pool_object. */
void *reader_state(struct reader *reader, size_t size, void (*release)(void *));

/* What -topdown or -bottomup says of the input, or else the file's own order. */
enum row_order reader_row_order(const struct reader *reader, enum row_order own);

/* The channel that -channel picks, from 1; 0 if it picks several, or is not given. */
uint32_t reader_channel(const struct reader *reader);

/*
 * Lists in the entry the channels that -channel picks, if it is given. They count from 0, and may
 * be past those that are `available`. An `open` that calls this must give just those channels.
 */
bool reader_pick_channels(struct reader *reader, uint32_t available);

/* Skips the rest of the input, with a note that counts it from the offset `from`. */
void reader_skip_trailer(struct reader *reader, uint64_t from);

#endif
