/* The lossy part of DWA: blocks of 8x8 samples, as in JPEG, whose coefficients are half floats. */
#ifndef CODECS_DWA_DCT_H
#define CODECS_DWA_DCT_H

#include "io/bytes.h"

enum { DCT_SIDE = 8, DCT_BLOCK = DCT_SIDE * DCT_SIDE, DCT_LANES = 8 };

/* A strip's rows are decoded in whole batches of blocks. */
enum { DCT_BATCH_WIDTH = DCT_SIDE * DCT_LANES };

struct dct_tables {
    float cosines[DCT_SIDE];   /* cos(i * pi / 16) / 2 */
    uint8_t zigzag[DCT_BLOCK]; /* where each coefficient goes, in the order that they are stored */
    uint16_t to_linear[65536]; /* from a half as it is coded to the half that it stands for */
};

void dct_fill_tables(struct dct_tables *tables);

/* The coefficients after the first of each block, with codes for runs of zeros. */
struct dct_stream {
    const uint16_t *next, *end;
};

/* False if the stream ends first. */
bool dct_skip_blocks(struct dct_stream *stream, size_t count);

/* One row of blocks of a channel, or of three that are coded together as Y, Cb and Cr. */
struct dct_strip {
    size_t channels, blocks;
    bool has_curve;
    const uint16_t *means[3]; /* the first coefficient of each block */
    uint16_t *rows[3];        /* gets DCT_SIDE rows of halves: the channel, or R, G and B */
    size_t stride;            /* from row to row; a multiple of DCT_BATCH_WIDTH */
};

/* All halves are in host order. False if the stream ends first. */
bool dct_decode_strip(const struct dct_tables *tables, const struct dct_strip *strip,
                      struct dct_stream *stream);

#endif
