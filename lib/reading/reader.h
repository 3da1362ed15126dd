/*
 * A reader walks through one input and gives its images in turn, whatever their formats:
 *
 *     if (reader_open(&reader, path, NULL))
 *         while (reader_next(&reader))
 *             use(reader_raster(&reader));
 *     reader_close(&reader);
 *
 * For each image it recognises the format, and has that read a header into an "entry". It also does
 * what all formats share: -image, -channel, holes, gzip, and bytes after the last image.
 */
#ifndef READING_READER_H
#define READING_READER_H

#include "image/description.h"
#include "io/source.h"
#include "raster/raster.h"
#include "reading/options.h"

/*
 * One image or other part of the input, as a format's read function fills it in. Only the image and
 * `end` are required.
 */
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
    bool is_for_option;      /* the input is named by an option such as -like, and is no operand */
    /* For pfminfo: each part of a file is an entry, image or not, and a cube is one tall image. */
    bool listing;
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
    uint64_t number;  /* of the image, from 1 */
    bool started;     /* it has read a header */
    bool is_in_image; /* it has not got past the entry's raster yet */
    /* Where in the input an error is, as in "image 2" or "HDU 3". The word may be NULL. */
    const char *part;
    uint64_t part_number;

    /* A format whose next image has no signature sets this, and clears it when there is none. */
    format_read_fn *resume;
    void *states[FORMATS_MAX]; /* see reader_state */
};

/* A NULL path is standard input. `tied`, if given, is flushed before each wait for input. */
bool reader_open(struct reader *reader, const char *path, struct sink *tied);

/* Moves to the next image. False at the end and on failure, which the report tells apart. */
bool reader_next(struct reader *reader);

/*
 * The image's pixels, with the channels that -channel picks. Holes that the file marks are NaN,
 * unless the image is kept. Only one of these three may be called, once, for each image.
 */
struct raster *reader_raster(struct reader *reader);

/* For tools that work out new samples: as floats or doubles, with holes and -nodata as NaN. */
struct raster *reader_values(struct reader *reader);

/* For tools that move samples: in their own type if the image is kept, else as reader_values. */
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

/* States that the raster comes next and takes `size` bytes. It fails if a file is too short. */
bool reader_claim(struct reader *reader, uint64_t size);

/* The default for the entry's `open`. */
struct raster *reader_packed(struct reader *reader);

/* The format's own state for this input. The first call makes it, all zero. NULL on failure. */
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
