/* Frames with no header, as the options describe them. */
#ifndef FORMATS_RAW_FRAME_H
#define FORMATS_RAW_FRAME_H

#include "codecs/unpack.h"
#include "reading/reader.h"

struct raw_options {
    uint32_t width, height, channels; /* a width says that there is no header */
    enum sample_type type;
    enum byte_order byte_order;
    uint64_t skip, rowskip, frameskip;
    uint32_t bits;
    unsigned packing; /* an enum packing */
    bool planar;
};

/* options.c */
extern const struct option_group raw_input_options;

/* GenICam and GigE cameras fill a row to a byte only if they pad it. */
static inline bool rows_run_on(const struct raw_options *raw)
{
    return !raw->rowskip && (raw->packing == PACKING_LSB || raw->packing == PACKING_GIGE);
}

/* sizes.c: in bytes, with -rowskip. */
uint64_t row_stride(const struct raw_options *raw);
uint64_t frame_size(const struct raw_options *raw);

/* If the source then ends inside a frame, its message says what would have fitted. */
bool advise_on_misfit(struct pool *pool, struct source *source, const struct raw_options *raw);

/* unpacked.c: the frame of packed samples at the source's position, as shorts. */
struct raster *raster_unpacked(struct pool *pool, const struct image *image, struct source *source,
                               const struct raw_options *raw);

#endif
