/*
 * What a stage must know of an image to handle its pixels: its size, how its samples are laid out,
 * and what they mean. It has no pixels; a raster gives those. All else that is known of the image,
 * such as its place and its header, is in its description.
 */
#ifndef IMAGE_IMAGE_H
#define IMAGE_IMAGE_H

#include "image/type.h"
#include "io/report.h"

enum { IMAGE_SIDE_MAX = 1 << 24, IMAGE_CHANNELS_MAX = 65535, IMAGE_MAXVAL_MAX = 65535 };

enum byte_order { BYTES_UNSET, BYTES_LITTLE, BYTES_BIG };
enum row_order { ROWS_UNSET, ROWS_TOP_DOWN, ROWS_BOTTOM_UP };

/* How a missing sample is told from a valid one. NaN and the infinities are never valid. */
enum hole_marking {
    HOLES_ARE_NAN,
    HOLES_MARKED,     /* samples that equal the image's `nodata` are missing too */
    HOLES_WERE_MARKED /* those have become NaN; `nodata` is what to mark them with again */
};

struct description;

struct image {
    const char *format; /* "pfm", "pgm" and so on */
    uint64_t number;    /* in its input, from 1; 0 if it is from none */
    uint32_t width, channels;
    uint64_t height; /* wide enough for the planes of a cube laid end to end */
    enum sample_type type;
    enum byte_order byte_order;
    enum row_order row_order;
    bool alpha;           /* the last channel is opacity */
    bool spare;           /* the last of two or four channels is not known to be opacity */
    double opaque;        /* the alpha that hides what is behind */
    bool whole;           /* the values are integers, though the type is a float */
    bool worked_out;      /* a formula gave them, so digits beyond a float's are no loss */
    uint32_t maxval;      /* white, for levels; 0 for measurements */
    float scale;          /* white, where a PFM header gives one; else 0 */
    const char *tupltype; /* PAM's word for what the channels are; may be NULL */
    const char *unit;     /* of the samples; may be NULL */
    enum hole_marking holes;
    double nodata;
    const struct description *description; /* may be NULL; read it through description_of */
};

static inline enum byte_order host_order(void)
{
    return host_is_big_endian() ? BYTES_BIG : BYTES_LITTLE;
}

static inline uint64_t image_pixels(const struct image *image)
{
    return size_mul(image->width, image->height);
}

static inline size_t image_pixel_size(const struct image *image)
{
    return image->channels * sample_traits[image->type].size;
}

/* In bytes. It is SIZE_HUGE if that overflows. */
static inline uint64_t image_size(const struct image *image)
{
    return size_mul(image_pixels(image), image_pixel_size(image));
}

/* How many channels are not alpha. */
static inline uint32_t image_colours(const struct image *image)
{
    return image->channels - image->alpha;
}

/* The value that stands for white unless the user says otherwise. */
static inline double image_white(const struct image *image)
{
    return image->maxval ? (double)image->maxval : image->scale > 0 ? image->scale : 1.0;
}

/* Sets the size, if it is within the limits. The type must be set already. */
bool image_set_size(struct image *image, uint64_t width, uint64_t height, uint64_t channels,
                    struct report *report);

/* Fails if a row is over the limit, as it may be once there are more channels. */
bool image_check_row(const struct image *image, struct report *report);

/* The tupltype of two channels that are a motion to the right and down, in pixels. */
#define TUPLTYPE_FLOW "OPTICAL_FLOW"

/* GRAYSCALE or RGB, with _ALPHA as fits; NULL for other depths. */
const char *image_usual_tupltype(const struct image *image);

const char *byte_order_name(enum byte_order order);
const char *row_order_name(enum row_order order);

#endif
