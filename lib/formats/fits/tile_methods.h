/* Turns the bytes of one compressed tile into numbers, a run at a time. */
#ifndef FORMATS_FITS_TILE_METHODS_H
#define FORMATS_FITS_TILE_METHODS_H

#include "codecs/hcompress.h"
#include "codecs/inflate.h"
#include "codecs/plio.h"
#include "codecs/rice.h"
#include "formats/fits/hdu.h"

enum tile_method { TILE_RICE, TILE_GZIP, TILE_SHUFFLED, TILE_PLAIN, TILE_HCOMPRESS, TILE_PLIO };

struct tile_coding {
    enum tile_method method;
    enum sample_type type; /* whose range HCOMPRESS clamps to; for bytes, whether they are floats */
    struct rice rice;
    bool smooth;
    int32_t plio_offset; /* added to each value */
};

/* The method that `key` names, and its parameters. */
bool tile_coding_read(struct tile_coding *coding, const struct buffer *cards, const char *key);

struct tile_unpacker {
    uint64_t number, count; /* given: which tile it is, from 0, and its pixels */
    enum sample_type type;  /* of the numbers */

    const uint8_t *packed;
    size_t packed_size;
    struct tile_coding coding;
    struct plio plio;
    struct hcompress *hcompress;
    struct inflater *inflater;
    struct buffer *inflated, *planes;
    size_t taken;
};

bool tile_unpacker_open(struct tile_unpacker *tile, struct pool *pool);

/* Sets the type. BITS_PADDING readable bytes must follow those given. */
bool tile_start(struct tile_unpacker *tile, const struct tile_coding *coding, const uint8_t *packed,
                size_t size);

/* Gives the next numbers, in host order. */
bool tile_take(struct tile_unpacker *tile, void *to, size_t count);

/* Fails. */
bool tile_corrupt(const struct tile_unpacker *tile, const char *why);

#endif
