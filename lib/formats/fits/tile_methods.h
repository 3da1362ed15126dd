/* Turns the bytes of one compressed tile into numbers. */
#ifndef FORMATS_FITS_TILE_METHODS_H
#define FORMATS_FITS_TILE_METHODS_H

#include "codecs/inflate.h"
#include "codecs/rice.h"
#include "formats/fits/hdu.h"

enum tile_method { TILE_RICE, TILE_GZIP, TILE_SHUFFLED, TILE_PLAIN, TILE_HCOMPRESS, TILE_PLIO };

struct tile_coding {
    enum tile_method method;
    struct rice rice;
    bool smooth;
    enum sample_type type; /* whose range HCOMPRESS clamps to; for bytes, whether they are floats */
};

/* The method that `key` names, and its parameters. */
bool tile_coding_read(struct tile_coding *coding, const struct buffer *cards, const char *key);

struct tile_unpacker {
    uint64_t number, count;  /* given: which tile it is, from 0, and its pixels */
    struct buffer *packed;   /* given */
    struct buffer *elements; /* the result, in host order */
    enum sample_type type;   /* of those */
    struct buffer *scratch;
    struct inflater *inflater;
};

bool tile_unpacker_open(struct tile_unpacker *tile, struct pool *pool);
bool tile_unpack(struct tile_unpacker *tile, const struct tile_coding *coding);

/* Fails. */
bool tile_corrupt(const struct tile_unpacker *tile, const char *why);

#endif
